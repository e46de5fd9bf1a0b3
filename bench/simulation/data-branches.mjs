// Drafts of the ledger. The other groups write and sync on whichever data branch a clone is on.
import { Copy, copyIn, MAIN } from './copy.mjs';
import { acknowledgeEdits, forgetPooledEdits, look, lookAs } from './look.mjs';
import { BRANCH, SHARED_BRANCHES } from './team.mjs';

export const DATA_BRANCHES = [
  [2, createDraft],
  [8, switchToAny],
  [9, mergeAny],
  [2, deleteDraft],
  [1, killSwitch],
  [1, killMerge],
];

/** Few, so that clones meet on the same ones. */
const MOST_DRAFTS = 3;

async function createDraft(context) {
  const { clone, team, model } = context;
  if (new Set(team.clones.flatMap(draftsOf)).size >= MOST_DRAFTS && draftsOf(clone).length > 0) return undefined;
  const [name, start] = [`draft-${model.step}`, clone.dataBranch];
  acknowledgeEdits(context);
  await clone.ledger.branches.create(name);
  copyIn(clone, name).receive(clone.copy);
  return `branch create ${name} from ${start}${maySwitch(clone) ? `; ${await switchTo(context, name)}` : ''}`;
}

function switchToAny(context) {
  const name = pickOther(context);
  return name && maySwitch(context.clone) ? switchTo(context, name) : undefined;
}

export async function switchTo(context, name) {
  const { clone, team } = context;
  acknowledgeEdits(context);
  forgetPooledEdits(context);
  clone.switches++;
  await clone.ledger.branches.switch(name);
  if (!clone.copies.has(name)) copyIn(clone, name).receive(copyIn(team.remote, name));
  clone.dataBranch = name;
  await look(context);
  return `branch switch ${name}`;
}

function mergeAny(context) {
  const name = pickOther(context);
  return name && merge(context, name);
}

export async function merge(context, name) {
  const { clone, team } = context;
  const [source, published] = [copyIn(clone, name), copyIn(team.remote, name)];
  acknowledgeEdits(context);
  clone.notices = [];
  const { conflicts } = await clone.ledger.branches.merge(name, { massDeletion: 'allow' });
  // It first fetches the branch, and says so if it has to go on without.
  if (clone.isOffline || clone.notices.some(({ hint }) => hint?.startsWith('Going on with')))
    source.mayReceive(published);
  else source.receive(published);
  clone.copy.receive(source);
  await look(context);
  return `branch merge ${name} into ${clone.dataBranch}, with ${conflicts.length} conflicts`;
}

/** Without `--force` it may only succeed if main shows all the draft's work. */
async function deleteDraft(context) {
  const { clone, team, model, random } = context;
  const name = clone.dataBranch === MAIN && random.pick(draftsOf(clone));
  if (!name) return undefined;
  const [force, published] = [random.chance(0.4), !clone.isOffline && random.chance(0.5)];
  const line = `branch delete ${name}${force ? ' --force' : ''}${published ? ' --published' : ''}`;
  const [draft, remoteDraft] = [clone.copies.get(name), copyIn(team.remote, name)];
  acknowledgeEdits(context);
  draft.mayReceive(remoteDraft);
  const wasPublished = publishedDrafts(team).includes(name);
  try {
    await clone.ledger.branches.delete(name, { force, published });
  } catch (error) {
    if (force || error.code !== 'CONFIRMATION_NEEDED') throw error;
    return `${line}, refused`;
  }
  if (published) draft.receive(remoteDraft);
  if (!force) {
    const merged = new Copy();
    for (const copy of [clone.copy, draft]) merged.receive(copy);
    await lookAs(context, merged);
  }
  for (const write of draft.known) if (!clone.known.has(write)) team.discarded.add(write);
  clone.copies.delete(name);
  if (published && wasPublished) {
    team.remote.copies.get(name).known = new Set();
    model.deletedDrafts.add(name);
  }
  await look(context);
  return line;
}

async function killSwitch(context) {
  const { clone, team, random } = context;
  const [name, step] = [random.pick(otherLocal(clone)), 1 + random.below(12)];
  if (!name || !maySwitch(clone)) return undefined;
  // Either it or the next command takes them in, on the branch that it leaves.
  acknowledgeEdits(context);
  forgetPooledEdits(context);
  clone.switches++;
  const hasEnded = team.program.runKilled(clone.dir, ['branch', 'switch', name], step);
  const branches = await clone.ledger.branches.list({ offline: true });
  if (hasEnded || branches.some((branch) => branch.current && branch.name === name)) clone.dataBranch = name;
  await look(context);
  return `branch switch ${name}, killed at its step ${step}, which leaves it on ${clone.dataBranch}`;
}

async function killMerge(context) {
  const { clone, team, random } = context;
  const [name, step] = [random.pick(otherLocal(clone)), 1 + random.below(20)];
  if (!name) return undefined;
  const source = clone.copies.get(name);
  acknowledgeEdits(context);
  source.mayReceive(copyIn(team.remote, name));
  clone.copy.mayReceive(source);
  const hasEnded = team.program.runKilled(clone.dir, ['branch', 'merge', name], step);
  if (hasEnded) clone.copy.receive(source);
  await look(context);
  return `branch merge ${name} into ${clone.dataBranch}, killed at its step ${step}${hasEnded ? ' (it ended first)' : ''}`;
}

export function draftsOf(clone) {
  return [...clone.copies.keys()].filter((name) => name !== MAIN);
}

function otherLocal(clone) {
  return [...clone.copies.keys()].filter((name) => name !== clone.dataBranch);
}

/** One of the clone's own, or a teammate's. From a draft it is main half of the time. */
function pickOther({ clone, team, random }) {
  if (clone.dataBranch !== MAIN && random.chance(0.5)) return MAIN;
  const names = new Set([...clone.copies.keys(), ...(clone.isOffline ? [] : publishedDrafts(team))]);
  return random.pick([...names].filter((name) => name !== clone.dataBranch));
}

function publishedDrafts({ remote }) {
  const refs = remote.git('for-each-ref', '--format=%(refname)', `refs/heads/${BRANCH}--*`);
  return refs.match(/draft-\d+/g) ?? [];
}

/** The old code branches track other exports, which would change the files that show a draft. */
function maySwitch(clone) {
  return SHARED_BRANCHES.includes(clone.branch);
}
