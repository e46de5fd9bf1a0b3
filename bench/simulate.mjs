// Tries to make the built product lose an edit. docs/simulation.md has the flags.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { ACCIDENTS, REWRITES } from './simulation/accidents.mjs';
import { BY_HAND } from './simulation/by-hand.mjs';
import { CODE_BRANCHES } from './simulation/code-branches.mjs';
import { COMMANDS } from './simulation/commands.mjs';
import { DATA_BRANCHES } from './simulation/data-branches.mjs';
import { EDITORS } from './simulation/editors.mjs';
import { GO_PROGRAM } from './simulation/go-program.mjs';
import { loadProgram } from './simulation/program.mjs';
import { REMOTES } from './simulation/remotes.mjs';
import { Run } from './simulation/run.mjs';

const GROUPS = {
  accidents: ACCIDENTS,
  rewrites: REWRITES,
  hand: BY_HAND,
  editors: EDITORS,
  go: GO_PROGRAM,
  git: CODE_BRANCHES,
  remotes: REMOTES,
  branches: DATA_BRANCHES,
};

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    seeds: { type: 'string', default: '1' },
    steps: { type: 'string', default: '200' },
    clones: { type: 'string', default: '4' },
    until: { type: 'string' },
    without: { type: 'string' },
    program: { type: 'string', default: fileURLToPath(new URL('..', import.meta.url)) },
    'break-merge': { type: 'boolean' },
    keep: { type: 'boolean' },
    verbose: { type: 'boolean' },
  },
});
const [firstSeed, seeds] = [count('seed', 0), count('seeds')];
const groups = chosenGroups(flags.without?.split(',') ?? []);
const options = {
  steps: count('steps'),
  clones: count('clones'),
  until: flags.until === undefined ? Infinity : count('until'),
  verbose: flags.verbose,
  groups,
  operations: weightedOperations(),
  program: await loadProgram(flags.program, flags['break-merge']),
};

let [failures, operations] = [0, 0];
for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
  const [run, start] = [new Run(seed, options), performance.now()];
  await run.play();
  operations += run.journal.steps.length;
  const cost = `${run.journal.steps.length} steps, ${Math.round((performance.now() - start) / 1000)} s`;
  if (run.faults.length > 0) {
    failures++;
    printFaults(run);
  }
  console.log(`seed ${seed}: ${run.faults.length > 0 ? 'FAILED' : `ok, ${run.summary}`} (${cost})`);
  if (flags.keep || flags.until) console.log(`kept in ${run.team.root}`);
  else run.team.remove();
}
console.log(`${operations} operations over ${seeds} seeds; ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;

function printFaults({ faults, journal, model }) {
  const [{ key }] = faults;
  const story = model.issues.get(key);
  const steps = story ? journal.about(key, story.ids) : journal.steps.slice(-30).map(({ text }) => text);
  console.log([...steps, ...faults.map(({ text }) => `FAULT ${text}`)].join('\n'));
}

function chosenGroups(without) {
  if (without.some((name) => !(name in GROUPS))) refuse(`--without takes some of ${Object.keys(GROUPS).join(',')}.`);
  const leftOut = without.includes('accidents') ? [...without, 'rewrites'] : without;
  return new Set(Object.keys(GROUPS).filter((name) => !leftOut.includes(name)));
}

function weightedOperations() {
  const chosen = [...groups].flatMap((name) => GROUPS[name]);
  return [...COMMANDS, ...chosen].flatMap(([weight, operation]) => Array.from({ length: weight }, () => operation));
}

function count(flag, least = 1) {
  const value = Number(flags[flag]);
  if (!Number.isInteger(value) || value < least) refuse(`--${flag} takes a whole number from ${least} up.`);
  return value;
}

function refuse(message) {
  console.error(message);
  process.exit(2);
}
