import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findRepository } from '../../../sync/git/repository.js';
import { id } from '../../support/records.js';
import { Sandbox, solo } from '../../support/sandbox.js';

test.each([
  // GIT_CEILING_DIRECTORIES, where the search starts, and whether it finds the repository.
  ['~/solo', 'solo/a/b', false],
  ['~/solo/a/', 'solo/a/b', false],
  ['~/missing:~/link', 'solo/a', false],
  ['~/solo', 'solo', true],
  ['~/solo', 'solo/.git', true],
  ['~/solo/a', 'solo/a', true],
  ['~', 'solo/a/b', true],
  ['solo', 'solo/a', true],
  [':~/link', 'solo/a', true],
])('with the ceiling %s, a search from %s succeeds as in git: %s', (ceilings, folder, isFound) => {
  const sandbox = new Sandbox();
  const { home } = sandbox;
  mkdirSync(sandbox.repository().path('a/b'), { recursive: true });
  symlinkSync('solo', home.path('link'));
  const env = { GIT_CEILING_DIRECTORIES: ceilings.replaceAll('~', home.dir) };
  expect(home.at(folder).run('git', 'rev-parse', { env, exit: 'any' }).exitCode === 0).toBe(isFound);
  vi.stubEnv('GIT_CEILING_DIRECTORIES', env.GIT_CEILING_DIRECTORIES);
  onTestFinished(() => void vi.unstubAllEnvs());
  const find = (): string => findRepository(home.path(folder)).root;
  if (isFound) expect(find()).toBe(home.path('solo'));
  else expect(find).toThrow('not inside a git repository');
});

test('entries of the PATH that lead nowhere stop nothing', () => {
  const place = solo();
  const { home } = place.sandbox;
  symlinkSync('loop', home.path('loop'));
  for (const file of ['plain/git', 'folders/git/x', 'folders/sl/x']) home.write(file, '');
  const odd = ['loop', '.gitconfig', 'x'.repeat(300), 'x/'.repeat(3000), 'plain', 'folders'].map(home.path);
  const env = { PATH: [...odd, process.env.PATH].join(delimiter) };
  place.sl(`update ${id(1)} -p 0`, { env });
  expect([place.record(1).priority, place.json('init', { env }).ledger]).toEqual([0, 'existing']);
});
