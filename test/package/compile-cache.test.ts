import { chmodSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROGRAM, Sandbox } from '../support/sandbox.js';

function warmCache() {
  const { home } = new Sandbox();
  const env = { XDG_CACHE_HOME: home.path('cache') };
  const run = () => home.slProcess('issue list --help', { env }).text;
  const expected = run();
  const folder = home.path('cache/specledger-sync');
  const [name] = readdirSync(folder);
  return { home, run, expected, folder, entry: join(folder, name) };
}

test('the build holds no bytecode', () => {
  expect(readdirSync(dirname(PROGRAM)).filter((name) => /bytecode|\.bin$/.test(name))).toEqual([]);
});

test('an entry is private, is named for the Node build and the command, and is used again', () => {
  const { run, expected, folder, entry } = warmCache();
  expect(entry).toMatch(new RegExp(`/${process.version}-.*-issue-list$`));
  expect([statSync(folder).mode & 0o777, statSync(entry).mode & 0o777]).toEqual([0o700, 0o600]);
  // An entry from the future is never due to be saved again.
  utimesSync(entry, new Date('2100-01-01'), new Date('2100-01-01'));
  const { ino } = statSync(entry);
  expect([run(), statSync(entry).ino]).toEqual([expected, ino]);
});

test('a damaged, cut or foreign entry is replaced in silence, and old ones go', () => {
  const { run, expected, folder, entry } = warmCache();
  const good = readFileSync(entry);
  const old = join(folder, 'v18.0.0-old');
  writeFileSync(old, '');
  utimesSync(old, 0, 0);
  const foreign = Buffer.from(good.toString('latin1').replaceAll(process.version, 'v20.0.0'), 'latin1');
  for (const bad of [Buffer.from(good).fill(0xff, 500, 9000), good.subarray(0, 9000), Buffer.alloc(0), foreign]) {
    writeFileSync(entry, bad);
    expect(run()).toBe(expected);
    expect(readFileSync(entry).toString('latin1')).toMatch(new RegExp(`\\n1 \\d+ \\["${process.version}.*$`));
  }
  expect(readdirSync(folder)).toHaveLength(1);
});

test('a folder that others can write to, or that cannot be made, is left alone', () => {
  const { home, run, expected, folder, entry } = warmCache();
  chmodSync(folder, 0o777);
  writeFileSync(entry, 'planted');
  expect([run(), readFileSync(entry, 'utf8')]).toEqual([expected, 'planted']);
  home.remove('cache');
  home.write('cache', 'a file');
  expect(run()).toBe(expected);
});
