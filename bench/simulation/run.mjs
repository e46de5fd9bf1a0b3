// One seed, from an empty remote to the last check.
import { createRandom } from '../random.mjs';
import { toggleNetwork } from './accidents.mjs';
import { create, labelOldest, sync } from './commands.mjs';
import { MAIN } from './copy.mjs';
import { draftsOf, merge, switchTo } from './data-branches.mjs';
import { endFaults } from './end-state.mjs';
import { Journal } from './journal.mjs';
import { BrokenPromises, look } from './look.mjs';
import { Model } from './model.mjs';
import { syncBackup } from './remotes.mjs';
import { publishBranches, SPECS, Team } from './team.mjs';

let now = 0;
globalThis.Date = new Proxy(Date, { construct: (Real, args) => new Real(...(args.length > 0 ? args : [now])) });

export class Run {
  model = new Model();
  journal = new Journal();
  faults = [];
  summary = '';
  #tokens = 0;
  #ticks = 0;

  constructor(seed, options) {
    this.options = options;
    this.random = createRandom(seed);
    // The product draws on this for the last digits of an issue's time, and so for its id.
    Math.random = createRandom(-seed - 2).next;
    this.team = new Team(options);
  }

  async play() {
    now = Date.UTC(2026, 0, 2);
    try {
      for await (const [clone, operation] of this.#plan()) {
        await this.#perform(clone, operation);
        if (this.journal.steps.length < this.options.until) continue;
        this.summary = 'stopped before the last checks';
        return;
      }
    } catch (error) {
      this.faults = error instanceof BrokenPromises ? error.faults : [{ text: error.cause?.stack ?? error.stack }];
    }
  }

  async *#plan() {
    const { team, random, options } = this;
    const first = await team.addClone();
    for (const spec of [...SPECS, ...SPECS]) yield [first, (context) => create(context, spec)];
    yield [first, sync];
    if (team.trackedSpecs.length > 0) yield [first, publishBranches];
    while (team.clones.length < options.clones) {
      const clone = await team.addClone();
      yield [clone, () => 'git clone'];
      if (random.chance(0.7)) yield [clone, sync];
    }
    for (const clone of team.clones) yield [clone, labelOldest];
    while (this.journal.steps.length < options.steps)
      yield team.planned.shift() ?? [random.pick(team.clones), random.pick(options.operations)];
    for (const clone of team.clones) if (clone.isOffline) yield [clone, toggleNetwork];
    for (const clone of team.clones) {
      if (clone.dataBranch !== MAIN) yield [clone, (context) => switchTo(context, MAIN)];
      for (const name of draftsOf(clone)) yield [clone, (context) => merge(context, name)];
      if (team.backup) yield [clone, syncBackup];
    }
    for (const clone of [...team.clones, ...team.clones, ...team.clones]) yield [clone, sync];
    if (team.backup) yield [first, syncBackup];
    yield [first, (context) => this.#checkEnd(context)];
  }

  async #perform(clone, operation) {
    const { team, model, random, journal } = this;
    now = Date.UTC(2026, 0, 2) + ++this.#ticks * 1001 + clone.skew;
    model.step = journal.steps.length + 1;
    model.places = [clone.copy.possible];
    const where = clone.dataBranch === MAIN ? '' : `on ${clone.dataBranch}, `;
    let line = 'this step fails, or its list of issues shows the fault';
    try {
      line = await operation({ clone, team, model, random, token: () => `token-${++this.#tokens}` });
    } finally {
      clone.noteVersions();
      const text = line && journal.add(clone, where + line);
      if (text && this.options.verbose) console.log(text);
    }
  }

  async #checkEnd(context) {
    const { clone, team, model } = context;
    for (const write of [...model.acknowledged, ...model.links]) if (!team.discarded.has(write)) clone.known.add(write);
    clone.copy.conflicts = await clone.ledger.conflicts.list({ all: true });
    const issues = await look(context);
    this.faults = endFaults(context, issues, clone.copy.conflicts);
    this.summary = `${model.acknowledged.size} writes, ${issues.length} issues, ${clone.copy.conflicts.length} conflicts`;
    return undefined;
  }
}
