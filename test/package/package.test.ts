import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { issues } from '../support/records.js';
import { ROOT, Sandbox } from '../support/sandbox.js';

const REGISTRY = 'http://127.0.0.1';

/** npm keeps its own settings and cache, which `npm ci` has filled, so nothing is downloaded. */
const npm = (place, words) => {
  const env = {
    npm_config_cache: process.env.npm_config_cache ?? join(homedir(), '.npm'),
    npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), '.npmrc'),
  };
  return place.run('npm', [...words, '--offline', '--no-audit', '--no-fund'], { env });
};

function expectToSync(sandbox, program) {
  const clone = sandbox.clone('clone');
  clone.save(issues(2));
  clone.run(program, 'sync');
  expect(sandbox.published()).toEqual(issues(2));
  expect(clone.run(program, ['sql', 'select count(*) from issues', '--format', 'csv']).stdout).toBe('count(*)\n2\n');
}

/** A copy, since packing builds anew and the other tests are running what is in dist/. */
function copyOfCheckout(sandbox) {
  const source = sandbox.repository('source');
  const files = source.git(['-C', ROOT, '-c', 'safe.directory=*', 'ls-files', '-co', '--exclude-standard']).split('\n');
  for (const file of files.filter((name) => existsSync(join(ROOT, name)))) cpSync(join(ROOT, file), source.path(file));
  // With an address, npm looks for a package in its cache by checksum. Without one, it must ask a registry first.
  const lock = JSON.parse(source.read('package-lock.json'));
  for (const [path, entry] of Object.entries<Record<string, string>>(lock.packages))
    if (path) entry.resolved = `${REGISTRY}/${path}.tgz`;
  source.write('package-lock.json', JSON.stringify(lock));
  return source;
}

test('the packed tarball installs outside the checkout, syncs, and has a typed library whose example runs', () => {
  const sandbox = new Sandbox().host();
  const source = copyOfCheckout(sandbox);
  const manifest = source.read('package.json');
  const tarball = source.path(npm(source, ['pack']).stdout.trim().split('\n').at(-1));
  const user = sandbox.repository('user');
  user.write('package.json', '{"type":"module"}');
  expect([npm(user, ['install', tarball]).stderr, source.read('package.json')]).toEqual(['', manifest]);
  expectToSync(sandbox, user.path('node_modules/.bin/specledger-sync'));
  expect(user.run(process.execPath, 'node_modules/specledger-sync/examples/triage.mjs').stdout).toContain(
    'Next up: Design the form',
  );
  const lines = [
    "import { openLedger, type Issue } from 'specledger-sync';",
    "import { readRemoteLedger } from 'specledger-sync/remote';",
    "const issues: Issue[] = [...(await (await openLedger()).issues.ready()), ...(await readRemoteLedger({ url: '' })).issues];",
    '// @ts-expect-error',
    'export const priority: string = issues[0].priority;',
  ];
  user.write('use.ts', lines.join('\n'));
  user.run(process.execPath, [
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    ...'--noEmit --strict --module nodenext use.ts'.split(' '),
  ]);
});

test("the manual's CI examples install as the README does, which the smoke test runs", () => {
  const read = (file) => readFileSync(join(ROOT, file), 'utf8');
  const command = /^npm install --global .*/m.exec(read('README.md'))?.[0].replaceAll('git+file://$PWD', '$URL');
  const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const steps = pages.flatMap((name) => read(`docs/${name}`).match(/(?<=- run: )np[mx] .*/g) ?? []);
  expect([...new Set(steps)]).toEqual([command]);
});
