import { expect, test } from 'vitest';
import { BRANCH, FILE, id, idsOf, issue, issues, time } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';

const PLAN = `${BRANCH}--plan`;

test("a teammate's data branch is found from a single-branch clone, and merging again either way undoes nothing", () => {
  const { sandbox, a } = team(1);
  a.sl('branch create plan --switch');
  a.sl(`update ${id(1)} --title Planned -p 0 --actor planner`);
  expect(a.sync().branch).toBe(PLAN);
  expect(sandbox.published()[0].title).toBe('Task 1');

  const b = sandbox.clone('reviewer', '--single-branch');
  expect(b.json('branch list').at(-1)).toMatchObject({ name: 'plan', local: false, published: true });
  expect(b.error('branch create plan').message).toMatch(/remote already has/);
  expect(b.json('branch diff plan')).toMatchObject([{ id: id(1), fields: { title: { to: 'Planned' } } }]);
  b.sl('branch delete plan --force');
  b.sl(`update ${id(1)} --title Reviewed --actor reviewer`);
  expect(b.json('branch merge plan --strategy ours').conflicts).toMatchObject([
    { field: 'title', ours: 'Reviewed', theirs: 'Planned', ours_by: 'reviewer', theirs_by: 'planner' },
  ]);
  b.sl(`update ${id(1)} -p 2`);

  // The remote moves on, so this sync has to join two histories without replaying the merge.
  expect(a.sl(`claim ${id(2)}`).stderr).toMatch(/went to main/);
  expect(a.record(2).status).toBe('open');
  expect(a.json('prime')).toMatchObject({ data_branch: 'plan', mine: [{ id: id(2) }] });
  b.sync();
  expect(b.json('branch merge plan').commit).toBeNull();
  a.sl('branch merge main');
  expect(a.records().slice(0, 2)).toMatchObject([{ title: 'Reviewed', priority: 2 }, { status: 'in_progress' }]);

  b.git('remote set-url origin ../nowhere.git');
  expect(b.sl('branch diff plan').stderr).toMatch(/last fetched/);
});

test('a merge that was undone is told of, with the way back, for as long as it stays undone', () => {
  const place = solo(issues(2));
  const wayBack = (command) => /`sl (revert \w+)`/.exec(place.sl(command).stderr)?.[1];
  place.sl('branch create plan --switch');
  place.sl(`update ${id(1)} --title Planned`);
  place.sl('branch switch main');
  expect(wayBack('branch merge plan')).toBeUndefined();
  place.sl('revert HEAD');
  place.sl(wayBack('branch merge plan'));
  expect([place.record(1).title, wayBack('branch diff plan')]).toEqual(['Planned', undefined]);
  place.sl('undo');
  expect(wayBack('branch diff plan')).toBeDefined();

  place.sl('branch delete plan');
  place.sl('branch create plan');
  expect(wayBack('branch diff plan')).toBeUndefined();
});

test('edits stay on the branch that they were made on, also from an old buffer or another worktree', () => {
  const { a } = team(1);
  a.sl('config set --local auto-commit off');
  a.sl(`update ${id(3)} -p 0`);
  a.sl('branch create plan --switch');
  const planned = a.json(['create', 'New on plan', '--spec', a.record(1).spec_context]);
  const buffer = a.records();
  a.edit(2, { title: 'Typed on plan' });
  a.sl('branch switch main');
  expect(a.records().map(({ title }) => title)).toEqual(['Task 1', 'Task 2', 'Task 3']);

  a.save(buffer.map((record) => (record.id === planned.id ? { ...record, title: 'Saved late' } : record)));
  const { stderr } = a.sl(`update ${id(3)} -p 2`);
  expect(stderr).toContain(`${planned.id} is not on main, and was left out`);
  expect(idsOf(a.records())).toEqual([id(1), id(2), id(3)]);
  expect(a.run('cat', [/backup is in (\S+)\./.exec(stderr)[1]]).stdout).toContain('Saved late');

  a.git('worktree add -q ../linked -b linked');
  const linked = a.at('../linked');
  linked.sl('branch switch plan');
  linked.edit(1, { title: 'Typed in the worktree' });
  expect(a.error('branch delete plan --force').message).toMatch(/linked is on plan/);
  expect(a.git('-C .git/specledger/worktree rev-parse HEAD')).toBe(a.git(`rev-parse ${BRANCH}`));
  a.sl('branch merge plan');
  expect(a.records()).toMatchObject([
    { title: 'Typed in the worktree' },
    { title: 'Typed on plan' },
    { priority: 2 },
    { title: 'New on plan' },
  ]);
});

test('a data branch never writes a tracked export, and a commit seen on a data branch still reaches main', () => {
  const place = solo();
  place.git('add -A');
  place.git('commit -qm track');
  place.sl('branch create plan --switch');
  place.sl(`update ${id(1)} --title Planned`);
  expect(place.git('status --porcelain')).toBe('');
  place.git('switch -qc other');
  place.edit(2, { priority: 0 });
  place.git('commit -qam urgent');
  place.git('switch -q -');
  place.git('merge -q other');
  expect(place.json(`show ${id(2)}`).priority).toBe(0);
  place.sl('branch switch main');
  expect(place.json('export').slice(0, 2)).toMatchObject([{ title: 'Task 1' }, { priority: 0 }]);
});

test("a data branch's mass deletion is guarded at the merge", () => {
  const { sandbox, a } = team(1, issues(6));
  a.sl('branch create plan --switch');
  a.sl(`issue delete ${[1, 2, 3, 4].map(id).join(' ')}`);
  a.sl('branch switch main');
  expect(a.error('branch merge plan', 4).message).toMatch(/Merging plan would delete 4 records/);
  expect(a.records()).toHaveLength(6);
  a.sl('branch merge plan --allow-mass-delete');
  a.sync();
  expect(sandbox.published()).toHaveLength(2);
});

test('deleting unmerged work needs --force, can be undone, and jams no teammate', () => {
  const { sandbox, a, b } = team();
  expect(a.error('branch create ../x').code).toBe('INVALID_INPUT');
  expect(a.error('branch switch plan').code).toBe('NOT_FOUND');
  a.sl('branch create plan --switch');
  a.edit(1, { title: 'Planned' });
  a.sync();
  b.sl('branch switch plan');
  a.sl('branch switch main');
  a.sl('hooks install');
  expect(a.run('git', `push origin :${PLAN}`, { exit: 1 }).stderr).toMatch(/sl branch delete plan --published/);
  expect(a.error('branch delete plan').code).toBe('CONFIRMATION_NEEDED');
  const { commit, backup, published } = a.json('branch delete plan --force --published');
  expect([published, a.git(`rev-parse ${backup}`)]).toEqual(['deleted', commit]);

  const isPublished = (): boolean => sandbox.remote.git(`branch --list ${PLAN}`) !== '';
  expect(b.sl('sync')).toMatchObject({
    stdout: `Nothing was pushed to origin/${PLAN}.\n`,
    stderr: expect.stringMatching(/stays deleted/),
  });
  expect(isPublished()).toBe(false);
  a.sl(`branch create plan --from ${commit} --switch`);
  expect(a.record(1).title).toBe('Planned');
  b.edit(2, { title: 'More' });
  b.sync();
  expect(isPublished()).toBe(true);
});

test('a value that was typed on main and is typed back on a data branch changes the data branch alone', () => {
  const a = solo();
  a.sl('list');
  a.type(1, { priority: 1 });
  a.sl('branch create plan --switch');
  a.type(1, { priority: 2 });
  expect(a.json(`show ${id(1)}`).priority).toBe(2);
  expect(a.json(`show ${id(1)} --as-of main`).priority).toBe(1);
});

test("a tracked export that a data branch left alone is main's again after the switch back", () => {
  const { a } = team(1);
  a.git(`add -f ${FILE}`);
  a.sl('branch create plan --switch');
  a.sl(`update ${id(2)} --title Planned`);
  a.sl('branch create other --switch');
  a.sl('branch switch main');
  a.type(1, { title: 'Typed on main' });
  expect(a.json(`show ${id(1)}`).title).toBe('Typed on main');
  expect(a.json(`show ${id(1)} --as-of plan`).title).toBe('Task 1');
});

test('a value that only won a conflict in another merge does not beat a later edit silently', () => {
  const a = solo();
  a.sl('branch create left --switch');
  a.sl('branch create right');
  a.sl(`update ${id(1)} -p 0`);
  a.sl('branch switch main');
  a.sl(`update ${id(1)} -p 1`);
  // Both merge the same two edits, and settle them differently.
  a.sl('branch switch right');
  a.sl('branch merge left');
  a.sl('branch merge main --strategy ours');
  a.sl('branch switch main');
  a.sl('branch merge left --strategy ours');
  a.sl(`update ${id(1)} -p 4`);
  a.sl(`update ${id(1)} -p 1`);
  expect(a.json('branch merge right').conflicts).toMatchObject([{ ours: 1, theirs: 0 }]);
  expect(a.record(1).priority).toBe(1);
});

test("the Go program's rewrite stays on the data branch, though it drops a line that main's old export also lacked", () => {
  const a = solo();
  a.sl('list');
  a.append(issue(4));
  a.sl('branch create plan --switch');
  a.type(4, { priority: '4' });
  a.sl('list');
  a.write(`${FILE}.lock`, '');
  a.save([issue(1, { title: 'Planned', updated_at: time(9) }), issue(2), issue(3)]);
  expect(a.json(`show ${id(1)}`).title).toBe('Planned');
  expect(a.json(`show ${id(1)} --as-of main`).title).toBe('Task 1');
});

test('a change that was replayed after a squash stays undone when the data branch that undid it is merged', () => {
  const { a, sandbox } = team(1);
  a.sl(`update ${id(2)} -p 0`);
  a.sync();
  a.sl(`close ${id(1)}`);
  a.sl('branch create plan --switch');
  a.sl(`reopen ${id(1)}`);
  a.sl('branch switch main');
  sandbox.squash();
  a.sl('branch create before --from HEAD~1');
  a.sync();
  a.sl('branch merge before');
  a.sl('branch merge plan');
  expect(a.json(`show ${id(1)}`).status).toBe('open');
});

test('a data branch from before a squash does not bring back a label that main has removed', () => {
  const { a, sandbox } = team(1, [issue(1, { labels: ['old'] })]);
  a.sl('branch create plan');
  a.sl(`update ${id(1)} --remove-label old`);
  a.sync();
  sandbox.squash();
  a.sync();
  a.sl('branch merge plan');
  expect([a.record(1).labels, a.json('conflicts list')]).toEqual([undefined, []]);
});

test("a data branch's edit that kept the time outlasts a deletion, though a squash hides what was deleted", () => {
  const { a, sandbox } = team(1);
  a.sl('branch create plan --switch');
  a.type(1, { notes: 'Typed' });
  a.sl('branch switch main');
  a.sl(`issue delete ${id(1)}`);
  a.sync();
  sandbox.squash();
  a.sync();
  a.sl('branch merge plan');
  expect(a.json(`show ${id(1)}`).notes).toBe('Typed');
  expect(a.json('conflicts list')).toMatchObject([{ record_id: id(1) }]);
});

test.each([
  ['an earlier state', ['--add-label x'], ['--remove-label x'], [], { labels: undefined }],
  ['a later edit', [], ['-p 0', '-p 2'], ['--title Planned', '-p 0'], { priority: 0 }],
])(
  'a change that was replayed after a squash is not taken for %s of a data branch',
  (_, published, replayed, planned, end) => {
    const { a, sandbox } = team(1);
    const update = (changes) => changes.map((change) => a.sl(`update ${id(1)} ${change}`));
    update(published);
    a.sync();
    a.sl('branch create plan');
    update(replayed);
    sandbox.squash();
    a.sync();
    a.sl('branch switch plan');
    update(planned);
    a.sl('branch merge main');
    expect({ labels: undefined, ...a.json('list').find((record) => record.id === id(1)) }).toMatchObject(end);
  },
);
