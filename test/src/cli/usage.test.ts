import { expect, test } from 'vitest';
import { readArguments } from '../../../src/cli/arguments.js';
import { commandMeantBy } from '../../../src/cli/commands/agents/remember.js';
import { renderExamples } from '../../../src/cli/help.js';
import { COMMAND_SPELLINGS, FLAG_SPELLINGS, FLAGS_OF_COMMANDS } from '../../../src/cli/other-spellings.js';
import { buildProgram, reachableCommands } from '../../../src/cli/program.js';
import { COMMANDS } from '../../../src/cli/registry.js';
import { commandAt, explainUsage, nearest } from '../../../src/cli/wrong-usage.js';
import { id } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

/** Reads a line as the program does, but runs no command. Gives nothing for a line that would run. */
async function refusalOf(line) {
  const { argv, words } = readArguments(line.split(' '));
  const program = await buildProgram(reachableCommands(words));
  return program.parseAsync(argv, { from: 'user' }).then(
    () => undefined,
    (error) => explainUsage(commandAt(program, words), error),
  );
}

const list = (text) => text.split(', ');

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

test('the help of every command fits 80 columns', async () => {
  let help = '';
  const show = (command) => {
    command.outputHelp();
    for (const child of command.commands) show(child);
  };
  show(await buildProgram(Object.keys(COMMANDS), { help: 'whole', onText: (text) => (help += text) }));
  expect(help).toMatch(/Find work:[^]*Share it:[^]*Usage: sl issue list/);
  expect(help.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('a long example goes on after a backslash, outside its quotes', () => {
  const title = `"${'word '.repeat(12)}"`;
  expect(renderExamples([`sl create ${title} -d "two words"`])).toContain(`${title} -d \\\n    "two words"`);
});

test.each([
  ['comments add SL-1 Text', 'sl comment ID "TEXT"'],
  ['comment add SL-1 Text', 'sl comment ID "TEXT"'],
  ['comment add 3f9a -b Text', 'sl comment ID "TEXT"'],
  ['comments SL-1', 'sl show ID'],
  ['create T --deps SL-1', '--blocked-by ID'],
  ['create T --deps=discovered-from:SL-1', '--discovered-from ID'],
  ['create --title T -b Text', '--description "TEXT"'],
  ['create T --milestone v1', '--spec NAME'],
  ['create Fix the sync', 'sl create "TITLE"'],
  ['add T', 'sl create'],
  ['get SL-1', 'sl show'],
  ['rm SL-1', 'sl issue delete ID'],
  ['label add SL-1 ui', 'sl update ID --add-label NAME'],
  ['label list SL-1', 'sl show ID'],
  ['update SL-1 --label ui', '--add-label NAME'],
  ['update SL-1 --deps SL-2', 'sl dep add ID BLOCKER'],
  ['edit SL-1 --add-label ui', 'sl update ID FLAGS'],
  ['close SL-1 --comment Done', '--reason "TEXT"'],
  ['close SL-1 -m Done', '--reason "TEXT"'],
  ['reopen SL-1 --reason Again', 'sl comment ID "TEXT"'],
  ['comment SL-1 -m Text', '--body "TEXT"'],
  ['view SL-1 --comments', 'sl show ID'],
  ['list --search word', 'sl search WORDS'],
  ['list -L5', '--limit N'],
  ['list --json id,title', 'sl list --fields A,B'],
  ['list ready', 'sl ready'],
  ['list -R team/app', 'sl -C DIR list'],
  ['dep rm SL-1 SL-2', 'sl dep remove'],
  ['dep SL-1 --blocks SL-2', 'sl dep add ID BLOCKER'],
  ['dep cycles', 'sl issue cycles'],
  ['stale --days 30', 'sl list --stale DAYS'],
  ['commit -m Text', 'sl sync'],
  ['clone', 'sl init'],
])('"%s" is told of `%s`, with and without "issue"', async (line, meant) => {
  for (const typed of [line, `issue ${line}`]) expect((await refusalOf(typed)).hint, typed).toContain(`\`${meant}\``);
});

test.each([
  ['list --label-any ui', 'Use `--label NAME`.'],
  ['issue list --label-any ui', 'Use `--any-label NAME`.'],
  ['delete SL-1', 'Use `sl issue delete`.'],
  ['link SL-1 SL-2', 'Use `sl issue link`.'],
  ['merge plan', 'Use `sl branch merge`.'],
  ['issue log SL-1', 'Use `sl log`.'],
  ['issue memory list', 'Use `sl memory list`.'],
  ['hooks list', 'Use `sl hooks status`.'],
  ['memory add list', 'Use `sl memory list`.'],
  ['memory add Lesson', 'Use `sl remember "TEXT"` or `sl memory add --content "TEXT"`.'],
  ['config edit', 'Use `sl config get KEY` or `sl config set KEY VALUE`.'],
  ['branch -D plan', 'Use `sl branch delete NAME`.'],
  ['log --max-count=3', 'Use `--limit N`.'],
  ['memory update M-1', 'Run `sl memory --help`.'],
  ['nothing list', 'Run `sl --help`.'],
  ['blame SL-1 --deps', 'Run `sl blame --help`.'],
  ['issue dep add SL-1', 'Run `sl issue dep add --help`.'],
  ['issue', 'Run `sl issue --help`.'],
])('the hint for "%s" is: %s', async (line, hint) => {
  expect(await refusalOf(line)).toMatchObject({ code: 'USAGE', hint });
});

test.each([
  ['issue craete', 'create'],
  ['sync stauts', 'status'],
  ['dep remov SL-1 SL-2', 'remove'],
  ['issue dep add SL-1 SL-2 --typ related', '--type'],
])('"%s" is a mistyped %s', async (line, meant) => {
  expect((await refusalOf(line)).message).toContain(`(Did you mean ${meant}?)`);
});

test.each([
  ['lsit', 'list'],
  ['syn', 'sync'],
  ['create', undefined],
  ['late', undefined],
])('the suggestion for %s is %s', (typed, meant) => {
  expect(nearest(typed, ['gate', 'list', 'sync'])).toBe(meant);
});

test.each(['comment add Looks good', 'comment add SL-1', 'comment add --edit c-1 Text', 'comment SL-1 add SL-2 too'])(
  '"%s" is a comment, since an id may start with "add"',
  async (line) => expect(await refusalOf(line)).toBeUndefined(),
);

test('every other spelling is refused, and its hint names lines that run and fits 80 columns', async () => {
  const program = await buildProgram(Object.keys(COMMANDS));
  const commands = Object.keys(COMMANDS).map((name) => ({ name, flags: commandAt(program, name.split(' ')).options }));
  const having = (ours) =>
    commands.find(({ flags }) => flags.some(({ long }) => long === ours.split(' ')[0]))?.name ?? '';
  const linesThatRun = [
    ...COMMAND_SPELLINGS.flatMap(([, ...ours]) => ours),
    ...FLAGS_OF_COMMANDS.flatMap(([, , ...ours]) => ours),
  ];
  for (const line of new Set(linesThatRun))
    expect(await refusalOf(line.slice('sl '.length).replace(' FLAGS', '').replace('DAYS', '7')), line).toBeUndefined();
  for (const [, first, ...others] of FLAG_SPELLINGS.filter(([, ours]) => ours !== '--version'))
    for (const ours of [first, ...others])
      expect(commandAt(program, having(first).split(' ')).options.map(({ long }) => long)).toContain(
        ours.split(' ')[0],
      );

  const refused = [
    ...COMMAND_SPELLINGS.flatMap(([typed, ours]) => list(typed).map((words) => [`${words} SL-1 SL-2`, ours])),
    ...FLAGS_OF_COMMANDS.flatMap(([names, typed, ours]) =>
      list(names).flatMap((name) =>
        list(typed).map((flag) => {
          const words = (name === 'delete' ? 'issue delete' : name).split(' ');
          return [[...words, flag].join(' '), ours];
        }),
      ),
    ),
  ];
  for (const [line, ours] of refused) {
    const hint = (await refusalOf(line))?.hint;
    expect.soft(hint, line).toContain(`\`${ours}\``);
    expect.soft(`hint: ${hint}`.length, line).toBeLessThanOrEqual(80);
  }
});

test.each([
  [['list'], 'sl memory list'],
  [['show'], 'sl memory show'],
  [['show', 'M-1a2b'], 'sl memory show'],
  [['help'], 'sl remember --help'],
  [['search'], 'sl memory search WORDS'],
  [['search', 'cache', 'key', 'locale'], 'sl memory search WORDS'],
  [['add', 'Prices are cents'], 'sl remember "TEXT"'],
  [['forget', 'M-1a2b'], 'sl memory delete ID'],
  [['search is slow'], undefined],
  [['list', 'endpoints', 'are', 'paged'], undefined],
  [['Tides'], undefined],
])('"sl remember" with %j means %s', (words, meant) => {
  expect(commandMeantBy(words)).toBe(meant);
});

test('a refused line stores nothing, and --force stores a lesson that looks like a command', () => {
  const place = solo();
  expect(place.error('remember list', 2).hint).toBe('Use `sl memory list`. If it is a lesson, add --force.');
  expect(place.sl(`comments add ${id(1)} Text`, { exit: 2 }).stderr).toBe(
    'error: unknown command \'comments\'\nhint: Use `sl comment ID "TEXT"`.\n',
  );
  expect(place.json('memory list')).toEqual([]);
  expect(place.json('remember list --force').content).toBe('list');
});
