import { createHash } from 'node:crypto';
import stringWidth from 'string-width';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../../../../bench/random.mjs';
import { parseInstant } from '../../../../merge/instant.js';
import { findSimilar } from '../../../../src/issues/query/similar.js';
import { groupSimilar } from '../../../../src/text/similar-groups.js';
import { FILE, fixture, id, idsOf, issue, issues, time } from '../../../support/records.js';
import { PROGRAM, solo, team } from '../../../support/sandbox.js';

const ready = (place, flags = '') => place.json(`issue ready ${flags}`).map((row) => row.issue.id);
const sample = () => {
  const place = solo([]);
  place.write(FILE, fixture('issues.jsonl'));
  return place;
};

test("an issue's life: created with SpecLedger's id, worked on, closed, reopened and moved", () => {
  const place = solo([]);
  place.git('checkout -qb 010-login');
  place.write('design.md', '\uFEFFone\r\ntwo\r\n');
  const made = place.json(
    [
      'issue',
      'create',
      'Add login',
      '-t',
      'FEATURE',
      '-p',
      'p1',
      '-l',
      'ui, auth',
      '-d',
      '-',
      '--design-file',
      'design.md',
      '--dod',
      'tested',
    ],
    { input: 'Why\n' },
  );
  expect(made).toMatchObject({
    spec_context: '010-login',
    issue_type: 'feature',
    priority: 1,
    labels: ['ui', 'auth'],
    description: 'Why',
    design: 'one\ntwo',
  });
  expect(made.id).toBe(
    `SL-${createHash('sha256')
      .update(`010-login|Add login|${parseInstant(made.created_at)}`)
      .digest('hex')
      .slice(0, 6)}`,
  );
  expect(place.error(`issue close ${made.id}`).message).toContain('[ ] tested');
  const worked = place.json(
    `issue update ${made.id.slice(3, 7)} --status In-Progress --check-dod tested --append-notes a --remove-label ui --design=`,
  );
  expect([worked.status, worked.labels, worked.notes, worked.design]).toEqual([
    'in_progress',
    ['auth'],
    'a',
    undefined,
  ]);
  expect(place.json(`issue close ${made.id} --reason shipped`)).toMatchObject({
    status: 'closed',
    close_reason: 'shipped',
    closed_at: expect.any(String),
  });
  expect(Object.keys(place.json(`issue reopen ${made.id}`)).filter((field) => field.startsWith('close'))).toEqual([]);
  place.sl(`issue update ${made.id} --spec 011-other`);
  expect([place.json('issue list'), idsOf(place.records('specledger/011-other/issues.jsonl'))]).toEqual([
    [],
    [made.id],
  ]);
});

test('bad input names the field and the allowed values, and writes nothing', () => {
  const place = solo(issues(12));
  place.sync();
  const refusals = [
    ['create T --spec 001-demo -p 6', /priority must be 0 to 5/],
    ['create T --spec 001-demo -t story', /type must be one of: epic, feature, task, bug/],
    [`create ${'é'.repeat(101)} --spec 001-demo`, /title must be 1 to 200 bytes.*202 bytes/],
    ['create T --spec ../up', /spec must look like/],
    ['create T', /needs a spec/],
    [`update ${id(1)} --status done`, /open, in_progress, closed/],
    [`update ${id(1)} --check-dod nope`, /no item "nope"/],
    [`update ${id(1)} --parent ${id(1)}`, /cycle/],
    ['show SL-00001', /ambiguous.*SL-000010, SL-000011/],
    [`close ${id(1)} ${id(99)}`, /no issue SL-000099/],
    [`link ${id(1)} follows ${id(2)}`, /blocks, related, parent, discovered-from/],
  ];
  for (const [words, message] of refusals) expect(place.error(`issue ${String(words)}`).message).toMatch(message);
  for (const words of ['issue create', 'issue nothing', 'issue list --limit x', 'nothing', 'issue'])
    expect(place.error(words, 2).code).toBe('USAGE');
  expect(place.commits()).toBe(1);
});

test('a record that breaks the rules is still listed, synced and editable', () => {
  const { sandbox, a } = team(1, [
    { id: 'old-1', title: 7, status: 'blocked', labels: 'x', blocked_by: [3], definition_of_done: [] },
  ] as never);
  for (const words of [
    'list',
    'list --tree',
    'list --graph',
    'show old-1',
    'ready',
    'stats',
    'search 7',
    'duplicates',
    'export --format csv',
    'update old-1 -p 0',
  ])
    a.sl(`issue ${words}`);
  a.sync();
  expect(sandbox.published()).toMatchObject([{ status: 'blocked', priority: 0 }]);
});

test('filters, search and statistics agree with the file', () => {
  const place = sample();
  const list = (flags) => idsOf(place.json(`issue list ${flags}`)).map((text) => Number(text.at(-1)));
  const flags = [
    '--status closed',
    '--type bug',
    '-p P0',
    '--label garden',
    '--assignee printer-bot',
    '--blocked',
    '--orphaned',
    '--limit 2',
    '--spec 009-none',
  ];
  expect(flags.map(list)).toEqual([[2], [4], [3], [1], [3], [4], [4], [1, 2], []]);
  expect([ready(place), idsOf(place.json('issue search SEEDS spring'))]).toEqual([
    ['SL-a10003', 'SL-a10001'],
    ['SL-a10001'],
  ]);
  expect(place.json('issue blocked')).toMatchObject([
    { issue: { id: 'SL-a10004' }, blocked_by: [{ id: 'SL-a10003', status: 'in_progress' }] },
  ]);
  expect(place.json('issue stats')).toMatchObject({
    total: 4,
    ready: 2,
    blocked: 1,
    specs: [{ closed: 1, percent: 25 }],
    lead_time_hours: { median: 48 },
  });
});

test('a nested status of closed does not hide an open issue', () => {
  expect(ready(solo([{ id: id(1), build: { status: 'closed' }, ...issue(1) }] as never))).toEqual([id(1)]);
});

describe('output', () => {
  test('fits the terminal, wide characters included', () => {
    const place = sample();
    for (const flags of ['', '--tree']) {
      const lines = place.sl(`issue list ${flags}`, { env: { COLUMNS: '60' } }).stdout.split('\n');
      expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(60);
    }
  });

  test('draws the hierarchy and the blockers', () => {
    const place = sample();
    expect(place.sl('issue list --tree').stdout).toMatch(
      /^SL-a10001 \[open epic P1 1\/2\] Seed library\n├─ SL-a10002 .*\n└─ SL-a10003 /,
    );
    expect(place.sl('issue list --graph').stdout).toMatch(/SL-a10002 .*\n└─ SL-a10003 .*\n {3}└─ SL-a10004 /);
    expect(place.sl('issue list --graph --format mermaid').stdout).toMatch(
      /for #60;50 packets[^]*SL_a10002 --> SL_a10003/,
    );
    expect(place.sl('issue list --graph --format dot').stdout).toContain('SL_a10003 -> SL_a10004;');
    expect(place.sl('issue show a10003 --tree').stdout).toMatch(
      /It waits for\n.*\n└─ SL-a10002[^]*Waiting for it\n.*\n└─ SL-a10004/,
    );
  });

  test('prints terminal escapes as text', () => {
    const place = solo([issue(1, { title: 'a\u001B[2J\u009B\u202Eb', description: '\u001B]0;x\u0007' })]);
    const commands = [
      'issue list',
      'issue list --tree',
      `issue show ${id(1)}`,
      `issue close ${id(1)}`,
      'log',
      'diff',
      `blame ${id(1)}`,
      ['sql', 'select * from issues'],
    ];
    for (const words of commands) expect(place.sl(words).text).toContain('a\\u001b[2J\\u009b\\u202eb');
    expect(place.sl(`issue show ${id(1)}`).text).not.toContain('\u001B');
  });

  test('may be piped into head', () => {
    const line = `set -o pipefail; '${process.execPath}' '${PROGRAM}' issue list --json | head -1`;
    expect(solo(issues(3000)).run('bash', ['-c', line]).text).toBe('[\n');
  });
});

describe('links', () => {
  test('go across specs, refuse a cycle by name, and go with a deleted issue', () => {
    const place = solo();
    place.sl(`issue update ${id(3)} --spec 002-b`);
    for (const link of ['1 blocks 2', '2 blocks 3', '3 related 2', '3 discovered-from 2'])
      place.sl(`issue link ${link.replace(/\d/g, id)}`);
    place.sl(`issue reparent ${id(2)} ${id(1)} ${id(3)}`);
    expect(place.error(`issue link ${id(3)} blocks ${id(1)}`).message).toContain([1, 2, 3, 1].map(id).join(' → '));
    expect(ready(place)).toEqual([id(1)]);
    place.sl(`issue delete ${id(2)}`);
    expect(JSON.stringify(place.json('issue list'))).not.toContain(id(2));
  });

  test("read the Go program's mutual blocks as related", () => {
    const place = solo([issue(1, { blocks: [id(2)] }), issue(2, { blocks: [id(1)] })]);
    expect([ready(place), place.json('issue cycles')]).toEqual([[id(1), id(2)], []]);
    expect(place.sl(`issue show ${id(1)}`).stdout).toContain(`Related\n  ${id(2)}`);
    place.sl(`issue unlink ${id(2)} related ${id(1)}`);
    expect(place.read()).not.toMatch(/blocks|related/);
  });

  test('may be a chain of ten thousand', () => {
    const place = solo(
      issues(10_000).map((record, index) => ({
        ...record,
        ...(index > 0 && { blocked_by: [id(index)], parentId: id(index) }),
      })),
    );
    expect(place.error(`issue link ${id(10_000)} blocks ${id(1)}`).cycle).toHaveLength(10_001);
    for (const flag of ['--tree', '--graph'])
      expect(place.sl(`issue list ${flag}`).stdout.split('\n')).toHaveLength(10_001);
    // Each also waits for its own parent, which makes one ring of them all.
    expect(place.json('issue cycles')).toMatchObject([{ ids: [id(1), id(2), id(1)] }]);
    expect(ready(place)).toEqual([id(1)]);
  });
});

test('a claim needs the remote, and refuses what is taken', () => {
  const { a, b } = team(2, [issue(1), issue(2, { priority: 0 })]);
  expect(a.json('issue claim --actor first')).toMatchObject({ id: id(2), status: 'in_progress', assignee: 'first' });
  expect(b.error(`issue claim ${id(2)}`)).toMatchObject({
    code: 'ALREADY_CLAIMED',
    message: expect.stringContaining('first'),
  });
  b.git('remote set-url origin nowhere');
  expect([b.error('issue claim', 5).message, b.record(1).assignee]).toEqual([
    expect.stringContaining('Nothing was claimed'),
    undefined,
  ]);
});

describe('similar titles', () => {
  test('get a warning that --force silences, and are grouped', () => {
    const place = solo([issue(1, { title: 'Repair the login form', created_at: time(1) })]);
    expect(place.sl(['issue', 'create', 'repair the logon form', '--spec', '002-b']).stderr).toContain(id(1));
    expect(place.sl(['issue', 'create', 'Repair the login forms', '--spec', '002-b', '--force']).stderr).toBe('');
    expect(place.json('issue duplicates').map((group) => group.issues.length)).toEqual([3]);
  });

  test('are grouped just as comparing every pair would', () => {
    const random = createRandom(3);
    const titles = Array.from({ length: 500 }, () =>
      Array.from({ length: 1 + random.below(14) }, () => random.pick(['a', 'b', 'ab', 'cc'])).join(''),
    );
    const groupOf = new Map(
      groupSimilar(titles, String).flatMap(({ items }, number) => items.map((title) => [title, number])),
    );
    for (const [index, title] of titles.entries()) {
      const similar = findSimilar(title, titles.toSpliced(index, 1), String).map(({ item }) => groupOf.get(item));
      expect(new Set(similar)).toEqual(new Set(groupOf.has(title) ? [groupOf.get(title)] : []));
      expect(similar).not.toContain(undefined);
    }
  });
});
