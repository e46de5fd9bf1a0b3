// One list of steps, from an empty remote to the last check.
import { createRandom } from '../random.mjs';
import { setOffline } from './actions/accidents.js';
import { addRow, create } from './actions/commands.js';
import { draftsOf, merge, switchTo } from './actions/drafts.js';
import { publishCodeBranches } from './actions/git.js';
import { sync } from './actions/syncs.js';
import { checkEndState } from './end-state.js';
import { actionsWithout } from './groups.js';
import { Journal } from './journal.js';
import type { Program } from './program.js';
import { type Action, pick, type Step } from './step.js';
import { type Clone, Team } from './team.js';
import { Fault, look } from './watch.js';

export interface RunOptions {
  program: Program;
  clones: number;
  /** Leaves the repositories on disk. */
  keep: boolean;
}

export interface Outcome {
  fault: Fault | undefined;
  /** How many of the steps were begun. */
  played: number;
  /** The steps that changed the faulty record in some clone. */
  related: ReadonlySet<Step>;
  story: string;
  root: string;
}

const START = Date.UTC(2026, 0, 2);
const ACTIONS = actionsWithout([]);

let now = START;
globalThis.Date = new Proxy(Date, {
  construct: (Real, args) => Reflect.construct(Real, args.length > 0 ? args : [now]) as Date,
});

export async function play(steps: readonly Step[], options: RunOptions): Promise<Outcome> {
  // The product draws on this for the last digits of an issue's time, and so for its id.
  Math.random = createRandom(0).next;
  now = START;
  const [team, journal] = [new Team(options.program), new Journal()];
  const perform = async (clone: Clone, action: Action, { target = 0, choice = 0 } = {}): Promise<void> => {
    now = START + ++team.model.step * 1001 + clone.skew;
    clone.said = [];
    let text: string | undefined = 'this step fails, or shows the fault';
    try {
      text = await action({ team, clone, target, choice });
    } finally {
      journal.add(team.model.step, clone, text ?? 'nothing to do');
    }
  };

  const numbers = new Map<Step, number>();
  let fault: Fault | undefined;
  try {
    await begin(team, options.clones, perform);
    for (const step of steps) {
      const [clone, [, action] = []] = [pick(team.clones, step.clone), ACTIONS[step.kind]];
      if (!clone || !action) throw new Error(`No such step: ${JSON.stringify(step)}`);
      numbers.set(step, team.model.step + 1);
      await perform(clone, action, step);
    }
    await finish(team, perform);
  } catch (error) {
    fault = error instanceof Fault ? error : new Fault(error instanceof Error ? (error.stack ?? '') : String(error));
  }
  if (!options.keep) team.remove();
  const story = journal.tell(fault?.key, team.model.ids.get(fault?.key ?? ''));
  const related = new Set(steps.filter((step) => journal.hasChanged(numbers.get(step), fault?.key)));
  return { fault, played: numbers.size, related, story, root: team.root };
}

type Perform = (clone: Clone, action: Action, picks?: Partial<Step>) => Promise<void>;

/** The last clone does not sync, so that its ledger begins from the exports that git tracks. */
async function begin(team: Team, clones: number, perform: Perform): Promise<void> {
  const first = team.addClone();
  for (const target of [0, 1, 0, 1, 0]) await perform(first, create, { target });
  for (const action of [addRow, addRow, sync, publishCodeBranches]) await perform(first, action);
  while (team.clones.length < clones) {
    const clone = team.addClone();
    await perform(clone, team.clones.length < Math.max(clones, 3) ? sync : () => 'git clone');
  }
}

/** Each clone merges its drafts, and all meet on both remotes. Then every write that main has had must be there. */
async function finish(team: Team, perform: Perform): Promise<void> {
  const { clones } = team;
  for (const clone of clones) {
    if (clone.isOffline) await perform(clone, (turn) => setOffline(turn, false));
    if (clone.dataBranch !== 'main') await perform(clone, (turn) => switchTo(turn, 'main'));
    for (const name of draftsOf(clone)) await perform(clone, (turn) => merge(turn, name));
  }
  const [first] = clones;
  if (!first) return;
  const syncBackup: Action = (turn) => sync(turn, { remote: 'backup' });
  for (const clone of [...clones, ...clones]) await perform(clone, sync);
  for (const action of [syncBackup, sync]) await perform(first, action);
  for (const clone of clones) await perform(clone, sync);
  await perform(first, syncBackup);
  await perform(first, async (turn) => {
    const copy = first.copyOf();
    for (const clone of clones) for (const write of clone.copyOf().known) copy.known.add(write);
    await look(turn);
    if (copy.shown) checkEndState(team, copy.shown);
    return 'the last checks';
  });
}
