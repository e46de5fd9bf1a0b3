import { expect, test } from 'vitest';
import { ROOT, Place, Sandbox } from '../support/sandbox.js';

const simulate = (flags, exit, sandbox = new Sandbox()) =>
  new Place(sandbox, ROOT).run('npm', `run --silent simulate -- ${flags}`, { exit }).stdout;

test('a short simulation loses nothing', () => {
  expect(simulate('--seed 1 --steps 100', 0)).toContain('seed 1: ok');
});

test('the simulation notices a merge that is broken on purpose, shrinks the run, and plays it again', () => {
  const sandbox = new Sandbox();
  const update = (clone, choice) => ({ kind: 'update', clone, target: 1, choice });
  sandbox.home.write('steps.json', JSON.stringify([update(0, 0), update(0, 5), update(1, 5)]));
  const flags = `--clones 2 --break-merge --replay ${sandbox.home.path('steps.json')}`;
  const output = simulate(flags, 1, sandbox);
  expect(output).toMatch(/clone1: update [^]*FAULT: step \d+ set labels t\d+ to t\d+, but main has none/);
  expect(JSON.parse(sandbox.home.read(/are in \S*\/(\S+),/.exec(output)[1]))).toEqual([update(0, 5), update(1, 5)]);
});
