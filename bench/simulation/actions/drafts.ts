// Data branches. The other steps write and sync on whichever one a clone is on.
import { type Actions, pick, type Turn } from '../step.js';
import type { Clone } from '../team.js';
import { watch } from '../watch.js';
import { kill } from './accidents.js';
import { codeOf } from './commands.js';
import { SHARED_BRANCHES } from './git.js';

export const DRAFTS: Actions = {
  'create a draft': [1, createDraft],
  switch: [4, (turn) => switchTo(turn, pickOther(turn))],
  'merge a data branch': [4, (turn) => merge(turn, pickOther(turn))],
  'delete a draft': [1, deleteDraft],
  'kill a switch or a merge': [1, killSwitchOrMerge],
};

export function draftsOf(clone: Clone): string[] {
  return [...clone.copies.keys()].filter((name) => name !== 'main');
}

export async function switchTo(turn: Turn, name: string | undefined): Promise<string | undefined> {
  if (name === undefined || !maySwitch(turn.clone)) return undefined;
  await watch(turn, ({ branches }) => branches.switch(name));
  turn.clone.dataBranch = name;
  return `branch switch ${name}`;
}

export async function merge(turn: Turn, name: string | undefined): Promise<string | undefined> {
  if (name === undefined) return undefined;
  release(turn, name);
  await watch(turn, async ({ branches }) => {
    await branches.merge(name, { massDeletion: 'allow' });
    receive(turn.clone, name);
  });
  return `branch merge ${name}`;
}

/** A clone has few, so that clones meet on the same ones. */
async function createDraft(turn: Turn): Promise<string | undefined> {
  const { team, clone } = turn;
  if (clone.dataBranch !== 'main' || draftsOf(clone).length > 1 || !clone.copyOf().tip) return undefined;
  const name = `draft-${team.model.step}`;
  await watch(turn, ({ branches }) => branches.create(name));
  return `branch create ${name}; ${(await switchTo(turn, name)) ?? 'stay'}`;
}

/** Without `--force` it may only succeed if main has all the draft's work. */
async function deleteDraft(turn: Turn): Promise<string | undefined> {
  const { team, clone, target, choice } = turn;
  const name = clone.dataBranch === 'main' ? pick(draftsOf(clone), target) : undefined;
  if (name === undefined) return undefined;
  const options = { force: choice % 5 < 2, published: !clone.isOffline && choice % 2 === 0 };
  return watch(turn, async ({ branches, issues }) => {
    try {
      await branches.delete(name, options);
    } catch (error) {
      if (options.force || codeOf(error) !== 'CONFIRMATION_NEEDED') throw error;
      return undefined;
    } finally {
      await issues.list();
    }
    if (!options.force) receive(clone, name);
    team.wasRewritten ||= options.published;
    return `branch delete ${name} ${JSON.stringify(options)}`;
  });
}

function killSwitchOrMerge(turn: Turn): Promise<string> | undefined {
  const { clone, target } = turn;
  const others = [...clone.copies.keys()].filter((other) => other !== clone.dataBranch);
  const name = pick(others, target);
  if (name === undefined || !maySwitch(clone)) return undefined;
  if (target % 5 < 2) return kill(turn, ['branch', 'switch', name], 12);
  release(turn, name);
  return kill(turn, ['branch', 'merge', name], 20, () => receive(clone, name));
}

function receive(clone: Clone, name: string): void {
  for (const write of clone.copies.get(name)?.known ?? []) clone.copyOf().known.add(write);
}

/** From now on its values may show elsewhere. */
function release({ team: { onDraft } }: Turn, name: string): void {
  for (const [token, draft] of onDraft) if (draft === name) onDraft.delete(token);
}

/** One of the clone's own, or a teammate's. From a draft it is mostly main. */
function pickOther({ team, clone, target, choice }: Turn): string | undefined {
  if (clone.dataBranch !== 'main' && choice % 3 > 0) return 'main';
  const published = clone.isOffline ? [] : [...team.origin.dataBranches().keys()];
  const drafts = new Set([...clone.copies.keys(), ...published]);
  return pick(
    [...drafts].filter((name) => name !== clone.dataBranch && name !== 'main'),
    target,
  );
}

/** The old code branches track other exports, which would change the files that show a draft. */
function maySwitch({ codeBranch }: Clone): boolean {
  return SHARED_BRANCHES.some((name) => name === codeBranch);
}
