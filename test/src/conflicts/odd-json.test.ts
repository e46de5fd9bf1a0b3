import { expect, onTestFinished, test, vi } from 'vitest';
import { createRandom } from '../../../bench/random.mjs';
import { openIn } from '../../support/library.js';
import { FILE, id, issue, time } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { lineWith, ODD_VALUES } from './odd-values.js';

const SEED = Number(process.env.FUZZ_SEED ?? 7);
const MIXED = 20;
const ESCAPE = '\u001B[2J';
const words = (text) => text.split(' ');
const own = (name) => `.specledger/ledger/${name}.jsonl`;
const TIMES = { created_at: time(0), updated_at: time(0) };

/** For each file: a sound record with that number, and the fields that it lacks but the program knows. */
const EXPORTED = {
  [FILE]: [
    (n) => issue(n, { title: `Task ${n.toString(36).repeat(5)}` }),
    'description notes design acceptance_criteria assignee labels blocked_by blocks related parentId closed_at ' +
      'close_reason definition_of_done beads_migration comments dependencies discovered_from renamed_from gate __proto__',
  ],
  '.specledger/memory/entries.jsonl': [
    (n) => ({ id: `M-${n}`, title: 't', content: 'c', scope: 'feature', branch: 'main', impact_score: 10, ...TIMES }),
    'recurrence_score specificity_score score status recurrence_count manual_status superseded_by tags sessions branches',
  ],
  '.specledger/memory/sessions.jsonl': [
    (n) => ({ id: `S-${n}`, title: 't', summary: 's', ...TIMES }),
    'tags branch author',
  ],
  '.specledger/tables/runs.jsonl': [(n) => ({ id: `R-${n}`, issue: id(1), ...TIMES }), 'title status __proto__ toJSON'],
};
const BOOKKEEPING = {
  [own('definitions')]: [(n) => ({ id: n === 1 ? 'runs' : `t${n}` }), 'sets texts references cascades'],
  [own('tags')]: [(n) => ({ id: `v${n}` }), 'commit author date'],
  [own('tombstones')]: [
    (n) => ({ id: `issues/${id(9000 + n)}`, table: 'issues', record_id: id(9000 + n), file: FILE }),
    'record_created_at record_updated_at deleted_at deleted_by via restored',
  ],
  [own('conflicts')]: [
    (n) => ({
      id: `C-${n}`,
      table: 'issues',
      record_id: id(1),
      file: FILE,
      field: 'title',
      path: ['title'],
      kind: 'text',
    }),
    'base ours theirs ours_by theirs_by abridged whole_in newer companions created_at resolved_at resolved_by',
  ],
};

const READS = [
  ...['list --all', 'list --all --tree', 'list --all --graph', 'ready --all', 'blocked --all', 'stats --all', 'cycles']
    .concat('search task --all', 'duplicates --all', 'export --all', 'export --all --format csv')
    .map((verb) => `issue ${verb}`),
  'conflicts --all',
  'log',
  'diff HEAD~1 HEAD',
  'tag',
  'table list',
  'table get runs',
  'gate list',
  'sync status',
  'memory show',
  'memory search c',
  'memory context',
  'session list',
  `blame ${id(2)}`,
  `log ${id(2)}`,
];
const SQL_TABLES = words('issues ready_issues labels dependencies memory sessions conflicts history runs');

/** A sound record; seeded mixes of odd values; each value in all fields at once; then each in each field alone. */
function oddLines([sound, others], seed) {
  const random = createRandom(seed);
  const fields = [...Object.keys(sound(0)), ...words(others)].filter((field) => field !== 'id');
  const mixed = Array.from({ length: MIXED }, () =>
    fields.filter(() => random.chance(0.4)).map((field) => [field, random.pick(ODD_VALUES)]),
  );
  const alike = ODD_VALUES.map((value) => fields.map((field) => [field, value]));
  const single = fields.flatMap((field) => ODD_VALUES.map((value) => [[field, value]]));
  const oddIds = ODD_VALUES.filter((value) => /^".+"$/.test(value)).map((value) => [['id', value]]);
  return [[], ...mixed, ...alike, ...single, ...oddIds].map((texts, index) => lineWith(sound(index + 1), texts));
}

/** Gives the commands that crashed or let an escape through. Broken JSON throws. */
function faultsOf(place, commands, forms = [[], ['--json']]) {
  return commands
    .flatMap((argv) => forms.map((flags) => [...argv, ...flags]))
    .flatMap((command) => {
      const { exitCode, stdout, stderr, text } = place.sl(command, { exit: 'any' });
      if (exitCode !== 0) return `${command.join(' ')}: ${stderr.slice(-900)}${stdout.slice(0, 200)}`;
      if (command.includes('export')) return [];
      if (command.includes('--json')) JSON.parse(stdout);
      return text.includes(ESCAPE) ? `${command.join(' ')}: an escape` : [];
    });
}

test('any legal JSON in any field on the remote stops no sync and no read', () => {
  const { sandbox, a } = team(1, [issue(1)]);
  sandbox.tamper((raw) => {
    for (const [file, table] of Object.entries({ ...EXPORTED, ...BOOKKEEPING })) {
      const lines = oddLines(table, SEED);
      const twice = oddLines(table, SEED + 1).slice(1, 6);
      raw.write(file, [...lines, ...twice, '{"id":"one","id":"two"}\n'].join(''));
    }
  });
  const writes = ['sync', 'issue create --title After --type task --spec 002-next --force', 'sync'];
  expect(faultsOf(a, writes.map(words), [[]])).toEqual([]);
  const shows = Array.from({ length: MIXED + ODD_VALUES.length }, (_, n) => [
    `issue show ${id(n + 2)}`,
    `session show S-${n + 2}`,
  ]).flat();
  const unprintable = id(2 + MIXED + ODD_VALUES.findIndex((value) => value.startsWith('{"toString"')));
  const edits = ['issue close --force', 'issue delete', 'restore'].map((verb) => `${verb} ${unprintable}`);
  const queries = SQL_TABLES.map((table) => ['sql', `SELECT * FROM ${table}`]);
  expect(faultsOf(a, [...READS.map(words), ...queries])).toEqual([]);
  expect(faultsOf(a, [...shows, ...edits, 'conflicts resolve --all --keep', 'sync'].map(words), [[]])).toEqual([]);
  expect(sandbox.published('specledger/002-next/issues.jsonl')).toMatchObject([{ title: 'After' }]);
});

test('odd values that two clones put into their exports merge, and the clones end up alike', () => {
  const { a, b } = team(2, []);
  const run = (place, ...lines) => faultsOf(place, lines.map(words), [[]]);
  const save = (place, seed, count = MIXED + 1) => {
    for (const [file, table] of Object.entries(EXPORTED))
      place.write(file, oddLines(table, seed).slice(0, count).join(''));
  };
  save(a, SEED);
  expect([...run(a, 'sync'), ...run(b, 'sync')]).toEqual([]);
  save(a, SEED + 1);
  save(b, SEED + 2);
  expect([...run(a, 'sync'), ...run(b, 'sync', 'conflicts'), ...run(a, 'sync')]).toEqual([]);
  expect(a.json('conflicts').length).toBeGreaterThan(20);
  for (const file of Object.keys(EXPORTED)) expect(a.records(file)).toEqual(b.records(file));
});

test("the library's default notices escape what a broken line holds", async () => {
  const { sandbox, a } = team(1);
  sandbox.tamper((raw) => raw.write(FILE, `${raw.read()}${ESCAPE}\n`));
  const warn = vi.spyOn(process, 'emitWarning').mockReturnValue();
  onTestFinished(() => warn.mockRestore());
  await (await openIn(sandbox, a, { onNotice: undefined })).sync();
  const said = warn.mock.calls.map(([message]) => message).join('\n');
  expect([said.includes('\\u001b[2J'), said.includes('\u001B')]).toEqual([true, false]);
});
