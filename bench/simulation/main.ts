// Tries to make the built product lose an edit. docs/simulation.md has the flags.
import { readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { actionsWithout, GROUPS } from './groups.js';
import { loadProgram } from './program.js';
import { type Outcome, play } from './run.js';
import { generateSteps, shrink } from './shrink.js';
import type { Step } from './step.js';

const { values: flags } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    seeds: { type: 'string', default: '1' },
    steps: { type: 'string', default: '150' },
    clones: { type: 'string', default: '3' },
    without: { type: 'string' },
    shrink: { type: 'string', default: '120' },
    replay: { type: 'string' },
    program: { type: 'string', default: '.' },
    'break-merge': { type: 'boolean', default: false },
    keep: { type: 'boolean', default: false },
    verbose: { type: 'boolean', default: false },
  },
});
const leftOut = flags.without?.split(',') ?? [];
if (leftOut.some((name) => !(name in GROUPS))) refuse(`--without takes some of ${Object.keys(GROUPS).join(',')}.`);
const [firstSeed, seeds, length, seconds] = [count('seed', 0), count('seeds'), count('steps'), count('shrink', 0)];
const options = { clones: count('clones'), program: await loadProgram(flags.program, flags['break-merge']) };

if (flags.replay === undefined) {
  for (let seed = firstSeed; seed < firstSeed + seeds; seed++)
    await tryOut(`seed ${seed}`, generateSteps(actionsWithout(leftOut), seed, length));
} else await tryOut('replay', JSON.parse(readFileSync(flags.replay, 'utf8')) as Step[]);

async function tryOut(name: string, steps: Step[]): Promise<void> {
  const outcome = await play(steps, { ...options, keep: flags.keep });
  if (outcome.fault && !flags.keep) await reportShrunk(name, steps, outcome);
  else report(name, outcome, flags.keep);
}

async function reportShrunk(name: string, steps: Step[], outcome: Outcome): Promise<void> {
  const shortest = await shrink({ steps, outcome }, (fewer) => play(fewer, { ...options, keep: false }), seconds);
  const file = join(tmpdir(), `sl-simulate-${name.replace(' ', '-')}.json`);
  writeFileSync(file, `[\n${shortest.steps.map((step) => JSON.stringify(step)).join(',\n')}\n]\n`);
  report(name, shortest.outcome, false);
  console.log(`Its ${shortest.steps.length} steps are in ${file}, for --replay.`);
}

function report(name: string, { fault, story, root }: Outcome, isKept: boolean): void {
  if (fault ?? flags.verbose) console.log(story);
  console.log(fault ? `${name}: FAULT: ${fault.message}` : `${name}: ok`);
  if (isKept) console.log(`The repositories are in ${root}.`);
  if (fault) process.exitCode = 1;
}

function count(flag: 'seed' | 'seeds' | 'steps' | 'clones' | 'shrink', least = 1): number {
  const value = Number(flags[flag]);
  if (!Number.isInteger(value) || value < least) refuse(`--${flag} takes a whole number from ${least} up.`);
  return value;
}

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}
