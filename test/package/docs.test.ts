import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { KEYS } from '../../src/config/defaults.js';
import { PROGRAM, ROOT, Sandbox } from '../support/sandbox.js';

const page = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');

// In these pages each `sh` block runs, in order, and a comment that starts with "# →" is text that the line above prints.
test.each([
  'issues.md',
  'finding-issues.md',
  'history.md',
  'tables-and-sql.md',
  'memory.md',
  'agents.md',
  'formulas.md',
])('the examples in %s run', (name) => {
  const sandbox = new Sandbox().host();
  sandbox.home.script('bin/sl', `exec '${process.execPath}' '${PROGRAM}' "$@"`);
  const script = [...page(name).matchAll(/^```sh\n([^]*?)^```/gm)].map(([, block]) => block).join('');
  const parts = sandbox
    .clone('clone')
    .run('bash', ['-euc', script.replace(/^# → .*/gm, 'echo =====')], {
      env: { PATH: `${sandbox.home.path('bin')}:${process.env.PATH}` },
    })
    .stdout.split('=====');
  const expected = [...script.matchAll(/^# → (.*)/gm)].map(([, text]) => expect.stringContaining(text));
  expect(expected.length).toBeGreaterThan(1);
  expect(parts.slice(0, -1)).toEqual(expected);
});

test('the command reference is what the help text gives', () => {
  expect(page('commands.md')).toBe(
    new Sandbox().home.run(process.execPath, [join(ROOT, 'scripts/reference.mjs'), '--print']).stdout,
  );
});

test('every setting is in the manual', () => {
  expect(KEYS.filter((key) => !page('settings.md').includes(`| \`${key}\` |`))).toEqual([]);
});

test('the demo ends with two equal clones', () => {
  expect(new Sandbox().home.run(process.execPath, [join(ROOT, 'scripts/demo.mjs')]).stdout).toContain(
    'Both clones hold the same bytes',
  );
});
