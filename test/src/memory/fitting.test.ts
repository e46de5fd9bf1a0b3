import { expect, test, vi } from 'vitest';
import { lessonsFitting, lessonsForWork } from '../../../src/memory/fitting.js';
import { MEMORY, MEMORY_PATH } from '../../../src/model/layout.js';
import { renderBriefly } from '../../../src/model/render-memory.js';
import { Tree } from '../../../sync/records/tree.js';
import { idsOf, issue, time } from '../../support/records.js';
import { emptyTree, withFiles } from '../../sync/records/trees.js';

vi.mock('../../../sync/git/refs.js', () => ({ currentBranch: () => 'main' }));

const project = {} as never;
const SCORES = { recurrence_score: 7, impact_score: 7, specificity_score: 7 };
const lesson = (id, content, fields = {}) => ({ id, title: content, content, ...SCORES, ...fields });
const fillers = (count, fields = {}) =>
  Array.from({ length: count }, (_, n) => lesson(`filler${n}`, `Oil winch ${1000 + n} on the foredeck`, fields));
const memoryOf = (lessons) =>
  withFiles(new Tree(emptyTree().blobs, { tableAt: () => MEMORY } as never, new Map()), { [MEMORY_PATH]: lessons });
const work = (...texts) => texts.map((text, n) => issue(n, typeof text === 'string' ? { title: text } : text));
const fitting = async (lessons, issues, most?) => idsOf(await lessonsFitting(project, memoryOf(lessons), issues, most));
const padding = (count, word = 'word') => Array.from({ length: count }, (_, n) => `${word}${n}`).join(' ');

const LESSONS = [
  lesson('keys', 'A webhook is refused once its signing key has expired'),
  lesson('pooler', 'Run migrations on port 5432, never through the pooler'),
  lesson('tests', 'Fix a failing test before you add the next one'),
  lesson('tagged', 'Ask Finance first', { tags: ['billing'] }),
  lesson('titled', 'Wait ten minutes', { title: 'DNS' }),
  lesson('token', 'refreshToken in src/auth/session.ts is not safe to call twice'),
  lesson('chinese', '数据库迁移之前先备份'),
  lesson('long', `${padding(200, 'other')} kubernetes`),
  ...fillers(40),
];

test.each([
  ['a rare word of the title', 'Retry webhooks', ['keys']],
  ['another form of a word', 'Migrate the orders', ['pooler']],
  ['a number', 'Nothing answers on 5432', ['pooler']],
  ['a tag', { title: 'Round the sums', labels: ['billing'] }, ['tagged']],
  ["a lesson's own title", 'Move DNS', ['titled']],
  ['an identifier', { title: 'Logged out', description: `${padding(30)} refresh_token` }, ['token']],
  ['a text with no spaces', '修复数据库连接', ['chinese']],
  ['a short description', { title: 'It hangs', description: 'Perhaps the pooler' }, ['pooler']],
  ['the title first', { title: 'Webhook', description: 'migrations, pooler' }, ['keys', 'pooler']],
  ['two frequent words', 'Oil the winches', ['filler39', 'filler38', 'filler37']],
  ['no stop word', 'Is it not on the way', []],
  ['no everyday words', 'Fix the failing test', []],
  ['no word that many lessons have', 'Paint the foredeck', []],
  ['no single word of a long description', { title: 'Docs', description: `${padding(20)} pooler` }, []],
  ['no single word of a long lesson', 'Kubernetes', []],
  ['nothing that every object has', 'constructor __proto__ toString', []],
])('a lesson fits by %s', async (_, text, expected) => {
  expect(await fitting(LESSONS, work(text))).toEqual(expected);
});

test('each issue gets its best lesson before another gets a second, and 0 means all', async () => {
  const issues = work('Oil the winches', 'Retry webhooks', 'Sign webhooks');
  expect(await fitting(LESSONS, issues)).toEqual(['filler39', 'keys', 'filler38']);
  expect(await fitting(LESSONS, issues, 0)).toHaveLength(41);
});

test("retired lessons and other branches' never appear", async () => {
  const lessons = [
    lesson('superseded', 'Webhook', { superseded_by: 'here' }),
    lesson('discarded', 'Webhook', { recurrence_score: 1, impact_score: 1, specificity_score: 1 }),
    lesson('elsewhere', 'Webhook', { scope: 'feature', branch: 'other' }),
    lesson('here', 'Webhook', { scope: 'feature', branch: 'other', branches: ['main'] }),
    { id: 'odd', content: 5, tags: 'x', ...SCORES },
  ];
  expect(await fitting(lessons, work('Webhook'))).toEqual(['here']);
  expect(idsOf(await lessonsForWork(project, memoryOf(lessons), work('Webhook'), []))).toEqual(['here', 'odd']);
  expect(await lessonsFitting(project, emptyTree(), work('Webhook'))).toEqual([]);
});

test('for work, lessons go by the claims, the ready issues, the score and then the age', async () => {
  const tree = memoryOf([
    lesson('observed', 'Tides', { impact_score: 4, updated_at: time(9) }),
    lesson('claimed', 'Webhooks time out', { impact_score: 4, updated_at: time(0) }),
    lesson('ready', 'Migrations lock', { updated_at: time(0) }),
    lesson('strong', 'Fog', { impact_score: 10, updated_at: time(0) }),
    lesson('fresh', 'Reefs', { updated_at: time(5) }),
    ...fillers(150, { updated_at: time(1) }),
  ]);
  const order = idsOf(await lessonsForWork(project, tree, work('Retry webhooks'), work('Migrate')));
  expect(order.slice(0, 5)).toEqual(['claimed', 'ready', 'strong', 'fresh', 'filler149']);
  expect([order.length, order.at(-1)]).toEqual([155, 'observed']);
  expect(idsOf(await lessonsForWork(project, tree, work('Oil the winches'), [])).indexOf('fresh')).toBe(21);
});

test("a lesson's line has its id and day, and a huge one is cut between letters", () => {
  const dated = { updated_at: time(0) };
  expect(renderBriefly(lesson('M-1', 'Reef early', dated))).toBe('- M-1 2026-02-01: Reef early\n');
  expect(renderBriefly(lesson('M\n# 1', 'Reef early', { updated_at: 'soon' }))).toBe('- M # 1: Reef early\n');
  for (const content of ['🙂'.repeat(9000), 'a\n'.repeat(9000), '\u202E'.repeat(9000)]) {
    const line = renderBriefly(lesson('M-1', content, { ...dated, title: 'T' }));
    expect([Buffer.byteLength(line) < 700, line.isWellFormed()]).toEqual([true, true]);
    expect(line).toMatch(/memory show M-1`\)\n$/);
  }
});
