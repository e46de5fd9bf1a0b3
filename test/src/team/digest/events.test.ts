import { expect, test } from 'vitest';
import { eventsOf } from '../../../../src/team/digest/events.js';
import { issue, time } from '../../../support/records.js';

const NOW = 1_000_000;
const OPEN = {};
const CLAIMED = { status: 'in_progress', assignee: 'lee' };
const SUBMITTED = { ...CLAIMED, submission: { by: 'lee', at: time(NOW), commit: 'abc' } };
const closed = (second, fields = {}) => ({ status: 'closed', closed_at: time(second), ...fields });
const question = { id: 'c-1', author: 'bot', created_at: time(NOW), text: 'Oak?', question: true };

const COMMAND = 'Update\n\nWrite: 0123456789a';
const [AUTOMATIC, IMPORT, SNAPSHOT] = ['Close', 'Import issues', 'Take in\n\nSource: snapshot'];

/** Each step is an author, what their commit says, and the fields that it leaves. */
function events(start, steps) {
  const states = [start, ...steps.map(([, , fields]) => fields)].map((fields) => fields && issue(1, fields));
  const versions = steps.map(([name, message], index) => ({
    commit: { author: { name, when: `${Date.parse(time(NOW)) / 1000} +0000` }, message: `[skip ci] ${message}\n` },
    before: states[index],
    after: states[index + 1],
  }));
  return eventsOf(states.at(-1), versions, states[0]).map(({ kind, by }) => `${kind} ${by}`);
}

// prettier-ignore
test.each([
  ['a closing, not a later edit', OPEN, [['kim', COMMAND, closed(NOW)], ['ann', COMMAND, closed(NOW, { title: 'X' })]], ['closed kim']],
  ['no closing that was reopened', OPEN, [['kim', COMMAND, closed(NOW)], ['ann', COMMAND, OPEN]], []],
  ['a closing, not the undo that brought it back', OPEN, [['kim', COMMAND, closed(NOW)], ['ann', COMMAND, OPEN], ['ann', AUTOMATIC, closed(NOW)]], ['closed kim']],
  ['no closing from before the period', closed(5), [['ann', COMMAND, OPEN], ['ann', AUTOMATIC, closed(5)]], []],
  ['a closing with no time', OPEN, [['kim', 'Take in', { status: 'closed' }]], ['closed kim']],
  ['a claim', OPEN, [['lee', COMMAND, CLAIMED]], ['started lee']],
  ['a start with no assignee', OPEN, [['kim', COMMAND, { status: 'in_progress' }]], ['started kim']],
  ['no claim that was given back', OPEN, [['lee', COMMAND, CLAIMED], ['lee', COMMAND, OPEN]], []],
  ['a submission', CLAIMED, [['lee', COMMAND, SUBMITTED]], ['in_review lee']],
  ['landed work, for its submitter', SUBMITTED, [['ann', AUTOMATIC, closed(NOW)]], ['closed lee']],
  ['the same, when two clones closed it', SUBMITTED, [['ann', AUTOMATIC, closed(NOW)], ['kim', AUTOMATIC, closed(NOW - 1)]], ['closed lee']],
  ['submitted work that someone closed', SUBMITTED, [['ann', COMMAND, closed(NOW)]], ['closed ann']],
  ['a question, not a comment', OPEN, [['bot', COMMAND, { comments: [question, { id: 'c-2', text: 'Hm' }] }]], ['asked bot']],
  ["an old record's own names, not the importer's", undefined, [['ann', IMPORT, closed(5, { assignee: 'lee' })]], ['created null', 'closed lee']],
  ['no closing for a ticked task of a plan', undefined, [['ann', IMPORT, closed(NOW, { created_at: time(NOW) })]], ['created ann']],
  ['no start in a first take-in', undefined, [['ann', SNAPSHOT, { ...CLAIMED, created_by: 'kim' }]], ['created kim']],
  ['no closing of unknown time there', undefined, [['ann', SNAPSHOT, { status: 'closed', created_at: 7 }]], []],
])('a digest has %s', (_, start, steps, expected) => expect(events(start, steps)).toEqual(expected));
