import { expect, test } from 'vitest';
import { isNameOf, mentionedNames, messagesFor } from '../../../src/model/messages.js';
import { issue, time } from '../../support/records.js';

test.each([
  ['kim', 'Kim Lee', true],
  ['@KIM', 'kim', true],
  ['kim.lee', 'Kim Lee', true],
  ['Kim Lee', 'kim-lee', true],
  ['zoe', 'Zoë Roy', true],
  ['李明', '李明', true],
  ['agent-2', 'agent-2', true],
  ['agent', 'agent-2', false],
  ['ki', 'Kim Lee', false],
  ['lee', 'Kim Lee', false],
  ['Kim Park', 'Kim Lee', false],
  ['.', '', false],
])('whether "%s" names "%s"', (typed, person, expected) => {
  expect(isNameOf(typed, person)).toBe(expected);
});

test.each([
  ['@kim, and (@lee)', ['kim', 'lee']],
  ["Is that @Zoë's?", ['Zoë']],
  ['cc:@agent-2', ['agent-2']],
  ['@kim/@lee', ['kim', 'lee']],
  ['Write to kim@example.com', []],
  ['Bump @types/node', []],
  ['See https://example.com/@kim', []],
  ['Use `@Override`, or\n```\n@kim\n```', []],
])('the mentions in %j', (text, names) => {
  expect(mentionedNames(text)).toEqual(names);
});

const comment = (id, author, fields) => ({ id, author, created_at: time(id), text: 'Text', ...fields });
const asked = comment(1, 'ann', { question: true, checkout: 'one' });
const answeredBy = (author, checkout) => [asked, comment(2, author, { answers: '1', checkout })];

test.each([
  ["a teammate's answer", answeredBy('kim', 'far'), 'one', [['answer', false]]],
  ['the same, in another checkout', answeredBy('kim', 'far'), 'two', [['answer', false]]],
  ["an answer by the agent's person, who has its name", answeredBy('ann', 'two'), 'one', [['answer', false]]],
  ['the same, for that person', answeredBy('ann', 'two'), 'two', []],
  ["one's own answer", answeredBy('ann', 'one'), 'one', [['answer', true]]],
  ['a mention that ends a sentence', [comment(1, 'kim', { text: 'Ask @Ann.' })], 'one', [['mention', false]]],
  ['a mention of oneself', [comment(1, 'ann', { text: '@ann' })], 'one', []],
])('what is news in %s', (_, comments, checkout, expected) => {
  const messages = messagesFor(issue(1, { comments }), { name: 'ann', checkout });
  expect(messages.map(({ kind, isOwn }) => [kind, isOwn])).toEqual(expected);
});
