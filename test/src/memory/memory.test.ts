import { expect, test } from 'vitest';
import { refuseCredentials } from '../../../src/memory/credentials.js';
import { renderEntry } from '../../../src/model/render-memory.js';
import { idsOf, toJsonl } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

const KNOWLEDGE = '.specledger/memory/cache/knowledge.md';
const PATTERNS = '.specledger/memory/cache/patterns.md';
const learn = (place, content, [recurrence, impact, specificity], flags = '') =>
  place.json([
    'memory',
    'add',
    '--content',
    content,
    ...`--recurrence ${recurrence} --impact ${impact} --specificity ${specificity} ${flags}`.trim().split(' '),
  ]);

test('the mean of the scores sorts learnings, and bad ones write nothing', () => {
  const place = solo([]);
  const input = toJsonl(
    [
      [7, 7, 7],
      [7, 7, 6],
      [4, 4, 4],
      [4, 4, 3],
    ].map(([recurrence, impact, specificity], number) => ({
      content: 'abcd'[number].repeat(9),
      recurrence,
      impact,
      specificity,
    })),
  );
  expect(place.json('memory add', { input }).map(({ status }) => status)).toEqual([
    'promoted',
    'observed',
    'observed',
    'discarded',
  ]);
  expect(place.error('memory add', 1, { input: `${input}{"content":"x","recurrence":11}` }).message).toMatch(
    /:5: recurrence must be .* 1 to 10/,
  );
  expect([place.json('memory show').length, place.commits()]).toEqual([3, 1]);
});

test('recurrence adds up across clones with no conflict, and both render the same pages', () => {
  const { a, b } = team();
  a.write('.specledger/memory/constitution.md', 'ours');
  b.git('checkout -qb 002-other');
  for (const session of ['s1', 's2']) learn(a, 'Use the direct port', [1, 8, 6], `--session ${session} --tags db`);
  for (const session of ['s3', 's4']) learn(b, '  use the DIRECT port. ', [2, 6, 7], `--session ${session}`);
  expect(syncAll(a, b, a)[1].conflicts).toEqual([]);
  expect(a.records('.specledger/memory/entries.jsonl')).toMatchObject([
    {
      recurrence_count: 4,
      recurrence_score: 7,
      impact_score: 8,
      specificity_score: 7,
      status: 'promoted',
      tags: ['db'],
    },
  ]);
  expect([a.read(KNOWLEDGE), a.read(PATTERNS), a.read('.specledger/memory/constitution.md')]).toEqual([
    b.read(KNOWLEDGE),
    b.read(PATTERNS),
    'ours',
  ]);
});

test('a manual status holds, a near-duplicate is pointed out, and an entry can be retired', () => {
  const place = solo([]);
  const { id } = learn(place, 'Pin the clock in the tests', [9, 9, 9]);
  place.sl(`memory demote ${id}`);
  expect(place.json(`memory add --id ${id} --session other`)).toMatchObject({
    status: 'observed',
    recurrence_count: 2,
  });
  const { stdout, stderr } = place.sl([
    'memory',
    'add',
    '--content',
    'Pin the clock in all tests',
    ...'--recurrence 4 --impact 4 --specificity 4 --json'.split(' '),
  ]);
  const successor = JSON.parse(stdout).id;
  expect([stderr, place.json(`memory promote ${successor}`).status]).toEqual([
    expect.stringContaining(`--id ${id}`),
    'promoted',
  ]);
  place.sl(`memory supersede ${id} ${successor}`);
  expect([
    idsOf(place.json('memory show')),
    idsOf(place.json('memory show --status superseded')),
    place.read(PATTERNS),
  ]).toEqual([[successor], [id], expect.not.stringContaining(id)]);
  place.sl(`memory delete ${successor}`);
  expect(place.read(KNOWLEDGE)).not.toContain('Pin');
});

test("an entry's text cannot break the page", () => {
  const place = solo([]);
  place.sl([
    'memory',
    'add',
    '--title',
    'a\n# b',
    '--content',
    'x\n# Heading\n```\n<!-- y\n---\r## z',
    ...'--recurrence 9 --impact 9 --specificity 9'.split(' '),
  ]);
  const lines = place.read(KNOWLEDGE).split('\n');
  expect(lines.filter((line) => /^(?:> )?(?:#|```|---)|<!--/.test(line))).toEqual(['# Knowledge', '## a # b']);
});

test('context keeps to its budget and its branch, and search ranks', () => {
  const place = solo([]);
  const best = learn(place, 'Restart the queue after a deploy', [9, 9, 9]).id;
  const other = learn(place, 'A queue is slow on Mondays', [5, 5, 5]).id;
  place.git('checkout -qb 002-x');
  const local = learn(place, 'This branch needs the flag', [8, 8, 8], '--scope feature').id;
  expect(idsOf(place.json('memory context').entries)).toEqual([best, local, other]);
  place.git('checkout -qb 003-y');
  expect([idsOf(place.json('memory context').entries), idsOf(place.json('memory show --branch 002-x'))]).toEqual([
    [best, other],
    [local],
  ]);
  const { stdout } = place.sl('memory context --budget 120');
  expect([Buffer.byteLength(stdout) <= 120, stdout.includes(best), stdout.includes(other)]).toEqual([
    true,
    true,
    false,
  ]);
  expect(idsOf(place.json('memory search slow queue'))).toEqual([other, best]);
});

test('pull fetches and renders, and pushes nothing', () => {
  const { sandbox, a, b } = team();
  learn(a, 'Shared with everyone', [9, 9, 9]);
  a.sync();
  const tip = sandbox.tip();
  learn(b, 'Not yet', [9, 9, 9]);
  b.sl('memory pull');
  expect([b.read(KNOWLEDGE), sandbox.tip()]).toEqual([expect.stringContaining('Shared with everyone'), tip]);
});

test('what looks like a credential is refused without --force, and prose is not', () => {
  // Put together here, so that no scanner takes this file for a leak.
  const secrets = [
    `ghp_${'a1'.repeat(18)}`,
    `AKIA${'A'.repeat(16)}`,
    ['postgres://app', 'h0rse@db/x'].join(':'),
    ['password', 'c0rrect-horse'].join('='),
    ['-----BEGIN RSA', 'PRIVATE KEY-----'].join(' '),
  ];
  for (const secret of secrets) expect(() => refuseCredentials([`use ${secret}`])).toThrow(/credential/);
  for (const prose of [
    'Set TOKEN=$CI_TOKEN first',
    'The token: expires after 3600 s',
    'see https://example.com:8080/a@b',
  ])
    expect(() => refuseCredentials([prose])).not.toThrow();
  const place = solo([]);
  expect(place.error(['session', 'add', '--summary', secrets[0]]).message).not.toContain(secrets[0]);
  expect(learn(place, secrets[0], [5, 5, 5], '--force').status).toBe('observed');
});

test('sessions are summarized, tagged and merged', () => {
  const { a, b } = team();
  a.sl('session add s1 --tags db', { input: 'Fixed the pool\nand more\n' });
  syncAll(a, b);
  a.sl('session tag s1 db --remove');
  b.sl('session tag s1 pool');
  syncAll(a, b);
  expect([b.json('session show s1'), b.json('session list --tag db')]).toMatchObject([
    { title: 'Fixed the pool', tags: ['pool'] },
    [],
  ]);
});

test('a session that is given two ids takes that of --id, and warns of the other', () => {
  const place = solo([]);
  expect(place.sl('session add s1 --id s2 --summary Done').stderr).toContain('"s1" is ignored, since --id gives "s2".');
  expect(place.sl('session add s2 --id s2 --summary Again').stderr).not.toContain('ignored');
  expect(place.json('session list')).toMatchObject([{ id: 's2', summary: 'Again' }]);
});

test('remember promotes, refuses credentials, and says when a wording was not stored', () => {
  const place = solo([]);
  const first = place.json(['remember', 'Use -d', '--tags', 'git']);
  expect(first).toMatchObject({ status: 'promoted', content: 'Use -d' });
  expect(place.sl(['remember', 'Use -d']).stderr).not.toContain('not stored');
  expect(place.sl(['remember', 'Use -D']).stderr).toMatch(/not stored[^]*Use -d/);
  place.sl(`memory delete ${first.id}`);
  expect(place.json(['remember', 'Use -D']).content).toBe('Use -D');
  expect(place.error(['remember', 'password=hunter2hunter2']).code).toBe('RULE_BROKEN');
  expect(place.error(['remember', ' ']).code).toBe('INVALID_INPUT');
  expect(place.json('memory list --status observed,promoted --limit 0')).toMatchObject([{ content: 'Use -D' }]);
});

test.each([
  ['Short words', 'Short words'],
  ['Short words…', 'Short words, and then many more'],
  ['Another title', 'Short words'],
])('an entry titled %j says %j once', (title, content) => {
  const text = renderEntry({ id: 'M-1', title, content, score: 7, recurrence_count: 1 });
  expect([text.match(/Short words/g)?.length, text.includes(content)]).toEqual([1, true]);
});
