import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, Sandbox } from '../support/sandbox.js';

const simulate = (flags, exit) =>
  new Sandbox().home.run(process.execPath, [join(ROOT, 'bench/simulate.mjs'), ...flags.split(' ')], { exit }).stdout;

test('a short simulation loses nothing', () => {
  expect(simulate('--seed 1 --steps 100', 0)).toContain('seed 1: ok');
});

test('the simulation notices a merge that is broken on purpose, and prints its seed and steps', () => {
  const flags = '--seed 1 --steps 1 --clones 2 --without accidents,hand,editors,go,git,remotes,branches --break-merge';
  expect(simulate(flags, 1)).toMatch(/\d+ clone\d: create [^]*FAULT .*label .* was lost[^]*seed 1: FAILED/);
});
