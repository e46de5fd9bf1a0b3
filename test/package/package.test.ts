import { cpSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { issues } from '../support/records.js';
import { ROOT, Sandbox } from '../support/sandbox.js';

const npm = (place, words) => place.run('npm', [...words, '--offline', '--no-audit', '--no-fund']);

function expectToSync(sandbox, program) {
  const clone = sandbox.clone('clone');
  clone.save(issues(2));
  clone.run(program, 'sync');
  expect(sandbox.published()).toEqual(issues(2));
  expect(clone.run(program, ['sql', 'select count(*) from issues', '--format', 'csv']).stdout).toBe('count(*)\n2\n');
}

/** A copy that is built already, since packing edits the manifest. The smoke test packs with the real build step. */
function copyOfCheckout(sandbox) {
  const source = sandbox.home.at('source');
  for (const name of ['package.json', 'scripts', 'dist', 'docs', 'examples'])
    cpSync(join(ROOT, name), source.path(name), { recursive: true });
  source.write('scripts/prepare.mjs', '');
  mkdirSync(source.path('node_modules'));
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
