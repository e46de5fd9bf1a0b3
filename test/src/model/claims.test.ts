import { expect, test } from 'vitest';
import { mergeRecord } from '../../../merge/record.js';
import { Row } from '../../../merge/codec/row.js';
import { isHeldBy, isLateHolder, leaseEnd, withoutEndedWork } from '../../../src/model/claims.js';
import { issuesTable } from '../../../src/model/issues-table.js';
import { Layout } from '../../../src/model/layout.js';
import { FILE, issue, time } from '../../support/records.js';

const holder = (by, id) => ({ by, checkout: { id, folder: id } });
const claim = (fields = {}) => ({ ...holder('ann', 'one'), at: time(0), lease_seconds: 60, ...fields });
const held = (fields = {}) => issue(1, { status: 'in_progress', assignee: 'ann', active_claim: claim(), ...fields });
const question = { id: 'q', author: 'ann', created_at: time(10), text: '?', question: true };
const answer = { id: 'a', author: 'kim', created_at: time(500), text: '!', answers: 'q' };
const submission = { commit: 'abc' };

test.each([
  ['a fresh claim', {}, 60],
  ['a renewed one', { lease_renewed_at: time(30) }, 90],
  ['one whose renewal is from an earlier claim', { lease_renewed_at: time(-30) }, 60],
  ['one with no lease', { active_claim: claim({ lease_seconds: undefined }) }, undefined],
  ['one with an open question', { comments: [question] }, undefined],
  ['one whose question was answered', { comments: [question, answer] }, 560],
  ['one in review', { submission }, undefined],
  ['one that an older program released', { status: 'open', assignee: undefined }, undefined],
  ['one that an older program gave to another', { assignee: 'bob' }, undefined],
  ['one with no readable time', { active_claim: claim({ at: 'soon' }) }, undefined],
  ['one with an absurd lease', { active_claim: claim({ lease_seconds: 1e300 }) }, undefined],
  ['a text in its place', { active_claim: 'mine' }, undefined],
])('the end of the lease of %s', (_, fields, second) => {
  expect(leaseEnd(held(fields))).toBe(second === undefined ? undefined : Date.parse(time(second)));
});

const takenBy = (by, id) =>
  held({
    assignee: by,
    active_claim: claim(holder(by, id)),
    comments: [{ taken_from: holder('ann', 'one') }, { taken_from: 7 }],
  });

test.each([
  ['the claimant', held(), 'ANN', 'one', true, false],
  ['a namesake in another checkout', held(), 'ann', 'two', false, false],
  ['another in the same checkout', held(), 'bob', 'one', false, false],
  ['a namesake, where the claim knows no checkout', held({ active_claim: undefined }), 'ann', 'two', true, false],
  ['the one it was taken from', takenBy('bob', 'two'), 'ann', 'one', false, true],
  ['that one, from elsewhere', takenBy('bob', 'two'), 'ann', 'three', false, true],
  ['that one, where a namesake took it', takenBy('ann', 'two'), 'ann', 'one', false, true],
  ['the namesake who took it', takenBy('ann', 'two'), 'ann', 'two', true, false],
  ['their person, in a third checkout', takenBy('ann', 'two'), 'ann', 'three', false, false],
])('whether it is held by, or lost to, %s', (_, record, name, checkout, isHeld, isLate) => {
  expect([isHeldBy(record, { name, checkout }), isLateHolder(record, { name, checkout })]).toEqual([isHeld, isLate]);
});

test.each([
  [{}, ['active_claim', 'lease_renewed_at', 'submission']],
  [{ assignee: 'reviewer' }, ['submission']],
  [{ status: 'closed' }, []],
  [
    { status: 'open', active_claim: 'a text', submission: 'of the user' },
    ['active_claim', 'lease_renewed_at', 'submission'],
  ],
])('after the change %j, an issue keeps %j', (fields, kept) => {
  const record = withoutEndedWork(held({ lease_renewed_at: time(1), submission, ...fields }));
  expect(['active_claim', 'lease_renewed_at', 'submission'].filter((field) => field in record)).toEqual(kept);
});

const renewed = { lease_renewed_at: time(20) };
const bobs = claim({ ...holder('bob', 'two'), at: time(70), lease_seconds: undefined });
const ended = { active_claim: undefined, lease_renewed_at: undefined };

test.each([
  ['a renewal and a takeover', renewed, { ...ended, assignee: 'bob', active_claim: bobs }, bobs, []],
  ['a renewal and a closing', renewed, { ...ended, status: 'closed' }, undefined, []],
  ['two renewals', renewed, { lease_renewed_at: time(30) }, claim(), []],
  ['two new claims', { active_claim: claim({ at: time(65) }) }, { active_claim: bobs }, bobs, ['active_claim']],
])('%s merge without mixing claims', (_, ours, theirs, expected, conflicts) => {
  const side = (fields, second) => ({
    path: FILE,
    row: Row.of(JSON.parse(JSON.stringify(held({ lease_renewed_at: time(5), ...fields, updated_at: time(second) })))),
  });
  const sides = { base: side({}, 5), ours: side(ours, 20), theirs: side(theirs, 70) };
  const merged = mergeRecord(issuesTable(new Layout()), sides, 'newest');
  expect(merged.result?.row.value.active_claim).toEqual(expected);
  expect(merged.conflicts.map(({ field }) => field)).toEqual(conflicts);
});

const jobs = claim({ returns_to: 'kim' });
const release = { ...ended, status: 'open', assignee: undefined };
const takeover = { assignee: 'bob', active_claim: bobs };

test.each([
  ['a release', 'a takeover', release, takeover, ['in_progress', 'bob', bobs, 0]],
  [
    'a release',
    "a namesake's takeover",
    release,
    { active_claim: claim({ at: time(70) }) },
    ['in_progress', 'ann', claim({ at: time(70) }), 0],
  ],
  ['a release', 'a closing', release, { ...ended, status: 'closed', assignee: 'bob' }, ['closed', 'bob', undefined, 0]],
  ['a release', 'a renewal', release, renewed, ['open', undefined, undefined, 0]],
  ["a job's return", 'a takeover', { ...release, assignee: 'kim' }, takeover, ['in_progress', 'bob', bobs, 0]],
  [
    "a job's end",
    'a takeover',
    { active_claim: { ...jobs, lease_seconds: 0 } },
    takeover,
    ['in_progress', 'bob', bobs, 0],
  ],
  ['a new assignee', 'a takeover', { ...release, assignee: 'lee' }, takeover, ['in_progress', 'lee', bobs, 1]],
])('%s that was made offline meets %s', (_, __, late, other, expected) => {
  const side = (fields, second) => ({
    path: FILE,
    row: Row.of(JSON.parse(JSON.stringify(held({ active_claim: jobs, ...fields, updated_at: time(second) })))),
  });
  const versions = [side(late, 90), side(other, 70)];
  for (const [ours, theirs] of [versions, versions.toReversed()]) {
    const { result, conflicts } = mergeRecord(issuesTable(new Layout()), { base: side({}, 5), ours, theirs }, 'newest');
    const { status, assignee, active_claim: standing } = result.row.value;
    expect([status, assignee, standing, conflicts.length]).toEqual(expected);
  }
});
