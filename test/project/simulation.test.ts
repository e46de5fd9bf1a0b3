import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, Sandbox } from '../support/sandbox.js';

const simulate = (flags, exit) =>
  new Sandbox().home.run(process.execPath, [join(ROOT, 'bench/simulate.mjs'), ...flags.split(' ')], { exit }).stdout;

test('a short simulation loses nothing', () => {
  expect(simulate('--seed 6 --steps 120', 0)).toContain('seed 6: ok');
});

test('the simulation notices a merge that is broken on purpose, and prints its seed and steps', () => {
  expect(simulate('--seed 6 --steps 80 --break-merge', 1)).toMatch(/ 1 clone\d: [^]*FAULT [^]*seed 6: FAILED/);
});
