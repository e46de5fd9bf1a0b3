import { expect, test } from 'vitest';
import { readArguments } from '../../../src/cli/arguments.js';
import { renderExamples } from '../../../src/cli/help.js';
import { buildProgram } from '../../../src/cli/program.js';
import { COMMANDS } from '../../../src/cli/registry.js';
import { wrap } from '../../../src/cli/terminal/wrap.js';
import { fromDifference } from '../../../src/cli/views/conflicts.js';
import { lossLines } from '../../../src/cli/views/rewritten.js';
import { parseDate } from '../../../sync/history/date.js';

test.each([
  ['one two three four', 'one two\nthree four'],
  ['  - one two three', '  - one two\n    three'],
  ['Run `sl sync --squash` now', 'Run\n`sl sync --squash`\nnow'],
  ['  sl recover --merge', '  sl recover --merge'],
  ['```\none two three four\n```', '```\none two three four\n```'],
  ['日本語 日本語', '日本語\n日本語'],
  ['\u001B[31mone\u001B[39m two six', '\u001B[31mone\u001B[39m two six'],
])('%j wraps at 11 columns as %j', (text, wrapped) => {
  expect(wrap(text, 11)).toBe(wrapped);
});

test.each([
  ['', 'status'],
  ['-C a --json', '--json status'],
  ['--actor ls view ls', '--actor ls show ls'],
  ['issue new ls', 'issue create ls'],
  ['help issue ls', 'issue list --help'],
  ['log SL-1 -3', 'log SL-1 --limit=3'],
  ['log -n -3', 'log -n -3'],
])('"sl %s" is "sl %s"', (typed, meant) => {
  expect(readArguments(typed.split(' ').filter(Boolean)).argv.join(' ')).toBe(meant);
});

test.each([
  ['1w', 168],
  ['36h', 36],
  ['2 days ago', 48],
  ['3x', undefined],
])('%s is %s hours ago', (text, hours) => {
  const now = new Date('2026-03-01T00:00Z');
  expect(parseDate(text, 'start', now)).toEqual(hours && new Date(now.getTime() - hours * 3_600_000));
});

test('the help of every command fits 80 columns', async () => {
  let help = '';
  const show = (command) => {
    command.outputHelp();
    for (const child of command.commands) show(child);
  };
  show(await buildProgram(Object.keys(COMMANDS), { onText: (text) => (help += text) }));
  expect(help).toMatch(/Find work:[^]*Share it:[^]*Usage: sl issue list/);
  expect(help.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('a long example goes on after a backslash, outside its quotes', () => {
  const title = `"${'word '.repeat(12)}"`;
  expect(renderExamples([`sl create ${title} -d "two words"`])).toContain(`${title} -d \\\n    "two words"`);
});

test('a text conflict is shown from the word that differs', () => {
  const start = 'The form must refuse a password that is ';
  expect(fromDifference(`${start}short`, `${start}shared`)).toBe('…short');
});

test("a loss names issues, and only counts the ledger's own rows", () => {
  const lost = [
    { table: 'ledger/conflicts', id: 'C-0123456789', title: '', change: 'deleted' },
    { table: 'issues', id: 'SL-1', title: 'Keel', change: 'deleted' },
  ] as const;
  expect(lossLines(lost)).toEqual(['SL-1  Keel  (gone there)', 'and 1 other record']);
});
