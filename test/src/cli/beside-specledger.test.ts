import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { specLedgerCommand } from '../../../src/cli/specledger-commands.js';
import { id, issues } from '../../support/records.js';
import { PROGRAM, solo } from '../../support/sandbox.js';

function withPrograms(theirs, records = issues(1)) {
  const place = solo(records);
  const { home } = place.sandbox;
  home.script('theirs/sl', theirs);
  home.script('shim/sl', `exec '${process.execPath}' '${PROGRAM}' "$@"`);
  home.script('wrapper/sl', `exec '${home.path('ours/sl')}' "$@"`);
  home.script('growing/sl', `exec '${home.path('ours/sl')}' "$@" again`);
  mkdirSync(home.path('ours'));
  for (const name of ['sl', 'specledger-sync']) symlinkSync(PROGRAM, home.path(`ours/${name}`));
  const path = (folders) => ({ PATH: [...folders.split(' ').map(home.path), process.env.PATH].join(':') });
  return { place, home, path };
}

test.each([
  ['spec info', 'spec'],
  ['help deps', 'deps'],
  ['comment reply 7 thanks', 'comment reply'],
  ['session list --feature=010-a', 'session list --feature'],
  ['config set --global agent.model x', 'config set agent.model'],
  ['init --ci', 'init --ci'],
  ['comment SL-000001 list', undefined],
  ['session list --tag x', undefined],
  ['config set actor agent.smith', undefined],
  ['close SL-000001 --force', undefined],
  ['init', undefined],
])('whose command is "%s"', (line, name) => {
  expect(specLedgerCommand(line.split(' '))).toBe(name);
});

test('arguments, input and the exit code pass unchanged, past copies and wrappers of ours', () => {
  const { place, path } = withPrograms('printf "[%s]" "$@"; cat; exit 7');
  const options = { env: path('ours shim wrapper theirs'), exit: 7, input: 'in' };
  expect(place.sl(['--json', 'spec', 'a b', '', '$HOME'], options).text).toBe('[--json][spec][a b][][$HOME]in');
  expect(place.sl('spec', { env: path('ours wrapper'), exit: 2 }).stderr).toContain("SpecLedger's own program");
  expect(place.sl('spec', { env: path('ours growing'), exit: 2 }).stderr).toContain('keeps leading back');
  expect(place.sl('session capture', { env: path('ours') }).text).toBe('');
});

test('signals reach the other program, and its death by one is ours', async () => {
  const { place, path } = withPrograms(
    'test "$1" = auth && kill -TERM $$\ntrap "exit 9" TERM; touch started; while :; do sleep 0.05; done',
  );
  expect(place.sl('auth', { env: path('theirs'), exit: 'any' }).signal).toBe('SIGTERM');
  const child = place.start('code', path('theirs'));
  await vi.waitUntil(() => place.has('started'), { timeout: 20_000 });
  child.kill('SIGTERM');
  expect((await child).exitCode).toBe(9);
});

test('our texts use a name that reaches us, and data stays as it is', () => {
  const { place, home, path } = withPrograms('exit 7', [{ ...issues(1)[0], title: 'Run `sl sync`' }]);
  const env = path('theirs ours');
  const { stdout, stderr } = place.sl('init --no-hooks', { env });
  expect(stderr).toContain(`${home.path('theirs/sl')}. It comes first`);
  expect(stdout).toContain('  specledger-sync sync');
  expect(place.sl('list', { env }).stdout).toContain('Run `sl sync`');
  expect(place.sl('prime', { env }).stdout).toContain('specledger-sync claim');
  expect(place.error('lsit', 2, { env }).hint).toContain('`specledger-sync --help`');
  expect(place.error('lsit', 2, { env: path('ours theirs') }).hint).toContain('`sl --help`');
  expect(place.run(home.path('ours/specledger-sync'), '--help').stdout).toContain('Usage: specledger-sync');
});

test("the hint after a data branch's merge uses that name too", () => {
  const { place, path } = withPrograms('exit 7');
  const retitle = (title) => `update ${id(1)} --title ${title}`;
  for (const line of ['branch create plan --switch', retitle('A'), 'branch switch main', retitle('B')]) place.sl(line);
  expect(place.sl('branch merge plan', { env: path('theirs ours') }).stdout).toContain(
    '`specledger-sync conflicts list`',
  );
});

test('the doctor names the other program, and a setting lets git see new specs', () => {
  const { place, home, path } = withPrograms('exit 7');
  expect(place.sl('init --no-hooks').stdout).toContain('export.visible');
  const { findings } = place.json('doctor --offline', { env: path('ours theirs'), exit: 'any' });
  expect(findings.at(-1).message).toContain(`${home.path('theirs/sl')}. This one comes first`);
  const seen = () => place.git('status --short --untracked-files=all');
  expect(seen()).toBe('');
  // As if a teammate's setting had come with a pull.
  place.write('.specledger/config.yaml', 'export:\n  visible: true\n  write_manifest: true\n');
  place.sl('create New --spec 002-new');
  expect(seen()).toContain('002-new/issues.jsonl');
  place.sl('export -o out.jsonl');
  expect(JSON.parse(place.read('out.manifest.json'))).toMatchObject({ exported_count: 2, complete: true });
});
