import { expect, test } from 'vitest';
import { sorted } from '../../../src/web/page/list/order.js';
import { countsOf, FACETS, filtered } from '../../../src/web/page/list/query.js';
import { ageOf, fieldName, textsOf } from '../../../src/web/page/parts/format.js';
import { matchingCards } from '../../../src/web/page/parts/matching.js';

const card = (id, fields = {}) => ({ id, title: '', stage: 'ready', type: 'task', priority: 2, spec: '', ...fields });
const idsOf = (cards) => cards.map(({ id }) => id).join('');

const CARDS = [
  card('a', { title: 'Über login', type: 'bug', priority: 1, labels: ['ui', 'auth'], updated: 1 }),
  card('b', { title: 'Logout', type: 'bug', stage: 'done', assignee: 'Zoe', labels: ['auth'], updated: 3 }),
  card('c', { title: 'docs', stage: 'in_progress', assignee: 'ann', updated: 2 }),
];

test.each([
  ['', 'abc'],
  ['type=bug', 'ab'],
  ['stage=done&stage=in_progress', 'bc'],
  ['type=bug&priority=P2', 'b'],
  ['assignee=', 'a'],
  ['assignee=ZOE&assignee=Ann', 'bc'],
  ['label=ui&label=none', 'a'],
])('the filters "%s" keep %s', (query, ids) => {
  expect(idsOf(filtered(CARDS, new URLSearchParams(query)))).toBe(ids);
});

test('a facet counts under the other filters, and keeps a chosen value that nothing has', () => {
  const label = FACETS.find(({ name }) => name === 'label');
  const counts = countsOf(CARDS, new URLSearchParams('label=gone&stage=done'), label);
  expect(counts).toEqual([
    ['auth', 1],
    ['gone', 0],
  ]);
});

test.each([
  ['title', 'cba'],
  ['stage', 'cab'],
  ['-priority', 'bca'],
  ['assignee', 'acb'],
  ['updated', 'bca'],
  ['constructor', 'abc'],
])('sorting by %s gives %s', (sort, ids) => {
  expect(idsOf(sorted(CARDS, sort))).toBe(ids);
});

test.each([
  [' ', 'abc'],
  ['LOG', 'ab'],
  ['uber auth', 'a'],
  ['zoe docs', ''],
])('the words "%s" match %j', (words, ids) => {
  expect(idsOf(matchingCards(CARDS, words))).toBe(ids);
});

test.each([
  [0.5, 'just now'],
  [59.5, '59m ago'],
  [60, '1h ago'],
  [60 * 24 * 29, '29d ago'],
])('%d minutes back is "%s"', (minutes, age) => {
  expect(ageOf(Date.now() - minutes * 60_000)).toBe(age);
});

test('fields get plain names, and any value becomes text', () => {
  const names = ['issue_type', 'parentId', 'spec_context', 'blocked_by'].map(fieldName);
  expect(names).toEqual(['type', 'parent', 'spec', 'blocked by']);
  expect(textsOf(['a', null, 0, { type: 'img' }])).toEqual(['a', '0', '{"type":"img"}']);
});
