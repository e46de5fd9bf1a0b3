import { expect, test } from 'vitest';
import { FILE, id, issue, issues, time, toJsonl } from '../../support/records.js';
import { Sandbox, solo, syncAll, team } from '../../support/sandbox.js';

const OTHER_FILE = 'specledger/002-b/issues.jsonl';
const SKIP_TRACKED = { env: { SL_EXPORT_TRACKED: 'skip' } };
const listed = (place) => place.json('issue list');
const said = (place) => place.sl('list').stderr;
const tracked = (size = 1) => team(size, [], { [FILE]: toJsonl(issues(3)) });

/** As if someone else had committed it. */
function commit(place, records) {
  place.remove(FILE);
  place.save(records);
  place.git('commit -qam typed');
}

test('an old closing that a commit brings again is named', () => {
  const { a } = tracked();
  const closing = { status: 'closed', closed_at: time(1) };
  a.edit(1, closing);
  a.sl(`issue reopen ${id(1)}`);
  a.git('commit -qam reopened');
  commit(a, [{ ...a.record(1), ...closing, assignee: 'kim' }, issue(2), issue(3)]);
  expect(said(a)).toContain(`${id(1)} status is now "closed", was "open"`);
  expect(listed(a)[0].assignee).toBe('kim');
});

test('a commit that brings half of a link gets the other half, and one that closes a cycle a conflict', () => {
  const { a } = tracked();
  a.sl(`issue link ${id(1)} blocks ${id(2)}`, SKIP_TRACKED);
  commit(a, [issue(1, { blocked_by: [id(2)] }), issue(2), issue(3, { blocked_by: [id(2)] })]);
  expect(listed(a).map(({ blocks = [], blocked_by = [] }) => [blocked_by, blocks])).toEqual([
    [[], [id(2)]],
    [[id(1)], [id(3)]],
    [[id(2)], []],
  ]);
  expect(a.json('conflicts list')).toMatchObject([{ kind: 'cycle', record_id: id(1), ours: [id(2)] }]);
});

test('a commit that brings half of a link to a deleted issue leaves it in a conflict', () => {
  const { a } = tracked();
  a.sl(`issue delete ${id(3)}`, SKIP_TRACKED);
  commit(a, [issue(1, { blocked_by: [id(3)], updated_at: time(9) }), issue(2), issue(3)]);
  expect(listed(a)[0]).not.toHaveProperty('blocked_by');
  expect(a.json('conflicts list')).toMatchObject([{ record_id: id(1), ours: [id(3)], kept: 'theirs' }]);
});

test('a deleted issue that an old copy edits gets its links back, though its id is taken', () => {
  const place = solo();
  const buffer = place.records();
  place.sl(`issue link ${id(1)} blocks ${id(3)}`);
  place.sl(`issue delete ${id(3)}`);
  place.save([...place.records(), issue(3, { title: 'Another', created_at: time(5) })]);
  place.sl('list');
  place.save(buffer.with(2, issue(3, { priority: 0 })));
  const back = listed(place).find(({ renamed_from }) => renamed_from === id(3));
  expect([back.blocked_by, listed(place)[0].blocks]).toEqual([[id(1)], [back.id]]);
});

test('a link stays with the issue that it named when a commit brings another under the same id', () => {
  const { a } = tracked();
  a.save([issue(4, { spec_context: '002-b' })], OTHER_FILE);
  a.sl(`issue link ${id(4)} blocks ${id(1)}`);
  const newcomer = issue(4, { title: 'Another', created_at: time(5), blocks: [id(2)] });
  commit(a, [a.record(1), issue(2, { blocked_by: [id(4)], updated_at: time(5) }), issue(3), newcomer]);
  const renamed = listed(a).find(({ renamed_from }) => renamed_from === id(4));
  const blockersOf = (number) => a.json(`issue show ${id(number)}`).blocked_by;
  expect([blockersOf(1), blockersOf(2)]).toEqual([[id(4)], [renamed.id]]);
});

test('an old copy that brings half of a link back gets the other half', () => {
  const place = solo();
  place.sl(`issue link ${id(1)} blocks ${id(2)}`);
  const linked = place.record(2);
  place.sl(`issue unlink ${id(1)} blocks ${id(2)}`);
  place.save(place.records().with(1, { ...linked, title: 'Saved', updated_at: '2099-01-01T00:00:00Z' }));
  expect(said(place)).toContain(`${id(2)} blocked_by is now`);
  expect(place.record(1).blocks).toEqual([id(2)]);
});

test('after a squash, commits change what they changed, and leave the rest', () => {
  const { sandbox, a } = tracked();
  a.sl(`issue update ${id(1)} -a kim`);
  a.sl(`issue update ${id(2)} -a kim`);
  a.sl(`issue update ${id(3)} --add-label kept`);
  a.sync();
  sandbox.squash();
  const late = sandbox.clone('late');
  late.sync('', SKIP_TRACKED);
  const newer = issue(2, { priority: 0, updated_at: '2999-01-01T00:00:00Z' });
  commit(late, [{ ...a.record(1), labels: ['old'] }, newer]);
  commit(late, [...late.records(), issue(3, { updated_at: newer.updated_at })]);
  expect(listed(late)).toMatchObject([{ labels: ['old'] }, { priority: 0, assignee: 'kim' }, { labels: ['kept'] }]);
});

test('of several commits, only what HEAD holds is read', () => {
  const { a } = tracked();
  commit(a, [issue(1, { assignee: 'kim', updated_at: time(9) })]);
  commit(a, [issue(1)]);
  commit(a, [issue(1, { priority: 0, updated_at: time(10) })]);
  expect(listed(a)[0]).toEqual(issue(1, { priority: 0, updated_at: time(10) }));
});

test('an issue that was renamed in another clone brings only its own change', () => {
  const { a } = tracked();
  a.sl(`issue update ${id(1)} -a kim`, SKIP_TRACKED);
  const renamed = issue(1, { id: id(9), renamed_from: id(1), priority: 0, updated_at: '2999-01-01T00:00:00Z' });
  commit(a, [renamed, issue(2), issue(3)]);
  expect(listed(a)).toMatchObject([{ id: id(1), assignee: 'kim', priority: 0 }, issue(2), issue(3)]);
  expect(a.json('conflicts list')).toEqual([]);
});

test('an issue that comes back under a new id, since its own was used again, is one issue after a sync', () => {
  const { sandbox, a, b } = tracked(2);
  b.sl(`issue delete ${id(1)}`);
  b.save([issue(1, { title: 'Other', created_at: time(5), updated_at: time(5) })], OTHER_FILE);
  listed(b);
  a.edit(1, { priority: 0 });
  commit(b, a.records());
  syncAll(a, b);
  expect(sandbox.published()).toMatchObject([{ id: id(1), priority: 0 }, issue(2), issue(3)]);
  expect(sandbox.published(OTHER_FILE)).toMatchObject([{ title: 'Other', renamed_from: id(1) }]);
});

test('a reopening by hand is one change, so an older copy is no nearer', () => {
  const place = solo();
  listed(place);
  place.sl(`issue close ${id(1)} --reason done`);
  place.sl(`issue update ${id(1)} -a kim`);
  place.edit(1, { status: 'open', closed_at: undefined, close_reason: undefined });
  expect(listed(place)[0]).toMatchObject({ status: 'open', assignee: 'kim' });
});

test('a line that the Go program drops does not make its edit on a slow clock an old version', () => {
  const place = solo([issue(1, { updated_at: time(9) }), issue(2, { priority: '4' })]);
  listed(place);
  place.save([issue(1, { priority: 1, updated_at: time(5) })]);
  expect(listed(place).map(({ priority }) => Number(priority))).toEqual([1, 4]);
});

test("a change that the ledger held and undid at the base's time does not count again", () => {
  const { a } = tracked();
  for (const fields of [{ labels: ['x'], updated_at: time(1) }, { priority: 0, updated_at: time(2) }, { labels: [] }]) {
    a.type(1, fields);
    listed(a);
  }
  const unsynced = issue(1, { assignee: 'kim', updated_at: time(2) });
  a.git('checkout -q .');
  commit(a, [unsynced]);
  commit(a, [{ ...unsynced, labels: ['x'] }]);
  expect(listed(a)[0].labels ?? []).toEqual([]);
});

test("an edit that is older than the ledger's first version counts once a merge keeps it", () => {
  const place = new Sandbox().repository();
  place.save([issue(1)]);
  place.git('add -A');
  place.git('commit -qm start');
  place.git('checkout -q -b side');
  commit(place, [issue(1, { labels: ['x'], updated_at: time(1) })]);
  place.git('checkout -q main');
  commit(place, [issue(1, { priority: 0, updated_at: time(2) })]);
  place.sl('issue create Other --spec 002-b');
  place.git('merge -q --no-commit -s ours side');
  commit(place, [issue(1, { priority: 0, labels: ['x'], updated_at: time(2) })]);
  expect(place.json(`issue show ${id(1)}`)).toMatchObject({ priority: 0, labels: ['x'] });
});

test('a commit that has an issue under its former id, which is free again, edits the renamed issue', () => {
  const { a } = tracked();
  const other = issue(1, { title: 'Other', spec_context: '002-b', created_at: time(5), updated_at: time(5) });
  a.save([other], OTHER_FILE);
  a.sl(`issue delete ${id(1)}`);
  commit(a, [{ ...other, priority: 0, updated_at: time(9) }, issue(2), issue(3)]);
  expect(listed(a).filter(({ title }) => title === 'Other')).toMatchObject([{ priority: 0, renamed_from: id(1) }]);
});

test('an edit to an issue that a pull has just brought counts, also on a slow clock', () => {
  const { a } = tracked();
  commit(a, [...issues(3), issue(4, { updated_at: time(9) })]);
  a.type(4, { priority: 0, updated_at: time(5) });
  expect(listed(a)[3].priority).toBe(0);
});

test("two commits that pass through the ledger's value are one change, and in conflict with it", () => {
  const { a } = tracked();
  a.sl(`issue update ${id(1)} -p 3`, SKIP_TRACKED);
  commit(a, [issue(1, { priority: 3, updated_at: time(8) })]);
  commit(a, [issue(1, { priority: 1, updated_at: time(9) })]);
  expect(a.json('conflicts list')).toMatchObject([{ field: 'priority', ours: 1, theirs: 3 }]);
});

test("an editor's change to an issue that was deleted meanwhile keeps it, also where the Go program has been", () => {
  const place = solo();
  listed(place);
  place.write(`${FILE}.lock`, '');
  const [first, ...others] = place.records();
  place.sl(`issue delete ${id(1)}`);
  place.save([{ ...first, assignee: 'kim' }, ...others]);
  expect(listed(place).find((record) => record.id === id(1))).toMatchObject({ assignee: 'kim' });
  expect(place.json('conflicts list')).toMatchObject([{ kind: 'delete-edit' }]);
});

test('a line that is as near to HEAD as to the last export counts as written on that, and is named', () => {
  const { a } = tracked(1);
  a.sl(`issue update ${id(1)} -p 1 --add-label new`);
  a.save([issue(1, { priority: 1, updated_at: '2099-01-01T00:00:00Z' }), issue(2), issue(3)]);
  expect(said(a)).toContain(`${id(1)} labels is now empty, was ["new"]`);
});

test("a note typed into an old copy joins a teammate's note that came without a new time", () => {
  const { a, b } = team();
  const [first, ...others] = a.records();
  b.type(1, { notes: 'theirs' });
  syncAll(b, a);
  a.sl(`issue update ${id(2)} -p 0`);
  a.save([{ ...first, notes: 'ours' }, ...others]);
  expect(
    a
      .json(`issue show ${id(1)}`)
      .notes.split('\n')
      .toSorted(),
  ).toEqual(['ours', 'theirs']);
});

test("an editor's second save replaces its first with no conflict, though the export has moved on", () => {
  const place = solo();
  listed(place);
  place.type(1, { assignee: 'kim' });
  const [first, ...others] = place.records();
  place.sl(`issue update ${id(2)} -p 0`);
  place.save([{ ...first, assignee: 'lee' }, ...others]);
  expect([place.json(`issue show ${id(1)}`).assignee, place.json('conflicts list')]).toEqual(['lee', []]);
});

test('a stash that is popped onto an older branch is named for what this branch never had', () => {
  const { a } = tracked();
  a.sl('hooks install');
  a.git('branch old');
  a.sl(`issue update ${id(1)} --add-label kept --title Renamed`);
  a.git('commit -qam label');
  a.sl(`issue update ${id(1)} -p 0`);
  a.git('stash -q');
  a.git('checkout -q old');
  a.git('stash pop -q');
  expect(a.record(1)).toMatchObject({ priority: 0, title: 'Task 1' });
  expect(said(a)).toMatch(/title is now "Task 1", was "Renamed"\n.*labels is now empty/);
});

test('a cherry-pick that brings back a removed label is named', () => {
  const { a } = tracked();
  a.sl('hooks install');
  a.sl(`issue update ${id(1)} --add-label once`, SKIP_TRACKED);
  a.sl(`issue update ${id(1)} -p 1`, SKIP_TRACKED);
  const [both] = listed(a);
  commit(a, [{ ...both, labels: undefined }, issue(2), issue(3)]);
  commit(a, [both, issue(2), issue(3)]);
  a.git('commit -q --amend -m original');
  a.git('tag original');
  a.sl(`issue update ${id(1)} --remove-label once`);
  a.git('commit -qam removed');
  const { stderr } = a.run('git', 'cherry-pick original');
  expect(stderr + said(a)).toContain(`${id(1)} labels is now ["once"], was empty`);
});

test("a link that two people made is no sign that one of them saw the other's later title", () => {
  const { a } = tracked();
  a.sl(`issue update ${id(1)} --title First`, SKIP_TRACKED);
  a.sl(`issue update ${id(1)} --title Second`, SKIP_TRACKED);
  a.sl(`issue link ${id(2)} blocks ${id(1)}`, SKIP_TRACKED);
  const updated_at = '2099-01-01T00:00:00Z';
  commit(a, [issue(1, { title: 'First', blocked_by: [id(2)], updated_at }), issue(2, { blocks: [id(1)] }), issue(3)]);
  expect(a.json('conflicts list')).toMatchObject([{ field: 'title', ours: 'First', theirs: 'Second' }]);
});
