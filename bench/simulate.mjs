// Tries to make the built product lose an edit. See docs/testing.md.
//   npm run simulate -- [--seed N] [--seeds COUNT] [--steps N] [--clones N] [--break-merge] [--keep]
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { createRandom } from './random.mjs';
import { Model } from './simulation/model.mjs';
import { OPERATIONS, sync } from './simulation/operations.mjs';
import { BRANCH, createTeam, SPECS } from './simulation/team.mjs';

const number = (fallback) => ({ type: 'string', default: String(fallback) });
const { values: flags } = parseArgs({
  options: {
    seed: number(1),
    seeds: number(1),
    steps: number(200),
    clones: number(5),
    'break-merge': { type: 'boolean' },
    keep: { type: 'boolean' },
  },
});
const LIBRARY = new URL('../dist/lib', import.meta.url);
const WEIGHTED = OPERATIONS.flatMap(([weight, operation]) => Array.from({ length: weight }, () => operation));

let now = 0;
globalThis.Date = new Proxy(Date, { construct: (Real, args) => new Real(...(args.length > 0 ? args : [now])) });

const { openLedger } = await import(flags['break-merge'] ? brokenLibrary() : `${LIBRARY.href}/index.js`);
let [failures, operations] = [0, 0];
for (let seed = Number(flags.seed); seed < Number(flags.seed) + Number(flags.seeds); seed++) {
  const { steps, faults, summary } = await simulate(seed);
  operations += steps.length;
  if (faults.length > 0) failures++;
  console.log(
    faults.length === 0
      ? `seed ${seed}: ok, ${summary}`
      : [...steps, ...faults.map((fault) => `FAULT ${fault}`), `seed ${seed}: FAILED`].join('\n'),
  );
}
console.log(`${operations} operations over ${Number(flags.seeds)} seeds; ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;

async function simulate(seed) {
  const random = createRandom(seed);
  // The product draws on this for the last digits of an issue's time, and so for its id.
  Math.random = createRandom(-seed - 2).next;
  const [team, model, steps] = [await createTeam(Number(flags.clones), openLedger), new Model(), []];
  let [tokens, ticks] = [0, 0];
  const perform = async (clone, operation) => {
    now = Date.UTC(2026, 0, 2) + ++ticks * 1000 + clone.skew;
    const line = await operation({ clone, team, model, random, step: steps.length, token: () => `token-${++tokens}` });
    if (line) steps.push(`${String(steps.length + 1).padStart(4)} ${clone.name}: ${line}`);
  };
  try {
    while (steps.length < Number(flags.steps)) await perform(random.pick(team.clones), random.pick(WEIGHTED));
    for (const clone of team.clones) clone.git('remote', 'set-url', 'origin', team.remote.dir);
    for (const clone of [...team.clones, ...team.clones, ...team.clones]) await perform(clone, sync);
    const [issues, conflicts] = [
      await team.clones[0].ledger.issues.list(),
      await team.clones[0].ledger.conflicts.list({ all: true }),
    ];
    return {
      steps,
      faults: [...checkRepositories(team), ...model.check(issues, conflicts)],
      summary: `${issues.length} issues, ${conflicts.length} conflicts`,
    };
  } catch (error) {
    return { steps, faults: [error.cause?.stack ?? error.stack] };
  } finally {
    if (flags.keep) console.log(`kept in ${team.root}`);
    else team.remove();
  }
}

function checkRepositories({ clones, remote }) {
  const tip = remote.git('rev-parse', BRANCH);
  const paths = remote.git('ls-tree', '-r', '--name-only', tip);
  const published = (spec) =>
    paths.includes(spec) ? remote.git('show', `${tip}:specledger/${spec}/issues.jsonl`) : '';
  const faults = clones.flatMap((clone) => {
    // Equal tips mean equal bytes in the ledger. A tracked export whose records are right keeps its own order.
    const differing = SPECS.filter(
      (spec) =>
        clone.text(spec).trimEnd().split('\n').toSorted().join() !== published(spec).split('\n').toSorted().join(),
    );
    return [
      ...(clone.git('rev-parse', BRANCH) === tip ? [] : [`${clone.name} is not at the remote's tip`]),
      ...differing.map((spec) => `${clone.name} exports other lines for ${spec}`),
    ];
  });
  for (const folder of [remote, ...clones]) folder.git('fsck', '--strict', '--no-dangling');
  return remote.git('rev-list', '--merges', tip) === '' ? faults : [...faults, 'the history is not linear'];
}

/** A copy of the library whose merge of sets forgets our side, to show that the model notices. */
function brokenLibrary() {
  const folder = mkdtempSync(join(tmpdir(), 'sl-broken-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  cpSync(LIBRARY, folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  for (const name of readdirSync(folder)) {
    const source = readFileSync(join(folder, name), 'utf8');
    writeFileSync(join(folder, name), source.replace(/function mergeSet\((\w+), \w+\) \{/, '$& return $1.theirs;'));
  }
  return pathToFileURL(join(folder, 'index.js')).href;
}
