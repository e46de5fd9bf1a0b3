import { lstatSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PROGRAM, Sandbox, solo, team } from '../../../support/sandbox.js';

const HOOKS = [
  ['claude', '.claude/settings.json', (output) => output],
  ['codex', '.codex/hooks.json', (output) => JSON.parse(output).hookSpecificOutput.additionalContext],
  ['gemini', '.gemini/settings.json', (output) => JSON.parse(output).hookSpecificOutput.additionalContext],
  ['cursor', '.cursor/hooks.json', (output) => JSON.parse(output).additional_context],
] as const;

test("each tool's hook gives the primer in its form, is silent without the program, and can be removed", () => {
  const { a, sandbox } = team(1);
  sandbox.home.script('ours/specledger-sync', `exec '${process.execPath}' '${PROGRAM}' "$@"`);
  sandbox.home.script('other/sl', 'echo a steam locomotive');
  sandbox.home.script('older/specledger-sync', 'echo unknown command >&2; exit 1');
  const shell = (command, PATH) => a.run('/bin/sh', ['-c', command], { env: { PATH, SL_JSON: 'true' } }).text;
  const primer = a.sl('prime').stdout;
  const before = a.git('status --porcelain');
  for (const [tool, file, contextOf] of HOOKS) {
    a.sl(`setup ${tool}`);
    const { hooks, version } = JSON.parse(a.read(file));
    const { command } = tool === 'cursor' ? hooks.sessionStart[0] : hooks.SessionStart[0].hooks[0];
    expect(version).toBe(tool === 'cursor' ? 1 : undefined);
    expect(contextOf(shell(command, `${sandbox.home.path('ours')}:${process.env.PATH}`))).toBe(primer);
    for (const folder of ['other', 'older']) expect(shell(command, sandbox.home.path(folder))).toBe('');
    a.sl(`setup ${tool} --remove`);
    expect([a.git('status --porcelain'), a.has(`.${tool}`)]).toEqual([before, false]);
  }
});

test('tools share a linked file, and its bytes, mode and link come back', () => {
  const place = solo([]);
  const own = '\uFEFF# Ours\r\nNo last line end';
  place.write('AGENTS.md', own, 0o600);
  symlinkSync('AGENTS.md', place.path('CLAUDE.md'));
  expect(place.json('setup agents --check', { exit: 1 })).toEqual([{ file: 'AGENTS.md', action: 'missing' }]);
  expect(place.read('AGENTS.md')).toBe(own);
  for (const tool of ['agents', 'claude']) place.sl(`setup ${tool}`);
  expect(place.read('AGENTS.md').match(/## Issues/g)).toHaveLength(1);
  place.sl('setup agents --remove');
  place.sl('setup claude --check');
  place.sl('setup claude --remove');
  expect(place.read('AGENTS.md')).toBe(own);
  expect([lstatSync(place.path('CLAUDE.md')).isSymbolicLink(), statSync(place.path('AGENTS.md')).mode & 0o777]).toEqual(
    [true, 0o600],
  );
});

test('settings of {} and a linked folder come back, also for a teammate', () => {
  const sandbox = new Sandbox().host({ '.claude/settings.json': '{}' });
  const a = sandbox.clone('a');
  mkdirSync(a.path('commands'));
  symlinkSync('../commands', a.path('.claude/commands'));
  for (const line of ['memory setup', 'setup claude']) a.sl(line);
  a.git('add -A');
  a.git('commit -qm agents');
  sandbox.home.git('clone -q a b');
  for (const clone of [a, sandbox.home.at('b')]) {
    for (const line of ['memory setup', 'setup claude']) clone.sl(`${line} --remove`);
    expect(clone.git('diff --name-only HEAD~')).toBe('.claude/commands');
    expect(clone.has('.claude/commands')).toBe(true);
  }
});

test('nothing is written when one file is unfit', () => {
  const place = solo([]);
  place.write('.gemini/settings.json', '{\n"a": 1\n"b": 2}');
  expect([place.error('setup gemini').message, place.has('GEMINI.md')]).toEqual([
    expect.stringContaining('settings.json:3'),
    false,
  ]);
  symlinkSync('../.gitconfig', place.path('AGENTS.md'));
  expect(place.error('setup agents').message).toContain('outside the checkout');
  expect(place.error('setup emacs').message).toContain('agents, claude, codex, cursor, gemini');
});
