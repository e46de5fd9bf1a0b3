import { statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FILE, id, idsOf, issue, issues, time, toJsonl } from '../../support/records.js';
import { Sandbox, syncAll, team } from '../../support/sandbox.js';

const listed = (place) => place.json('issue list');

describe('an export that git tracks', () => {
  const tracked = () => team(1, [], { [FILE]: toJsonl(issues(3)) });

  test('is never written by a read', () => {
    const { a } = tracked();
    expect(a.sl(`issue close ${id(1)}`).stderr).toContain('sl init --untrack');
    a.git('checkout -q .');
    const { mtimeMs } = statSync(a.path(FILE));
    expect([listed(a)[0].status, statSync(a.path(FILE)).mtimeMs]).toEqual(['closed', mtimeMs]);
    a.sync();
    expect(a.record(1).status).toBe('closed');
  });

  test("is edited against git's version after a rewind, and against the last export otherwise", () => {
    const { a } = tracked();
    a.sl(`issue close ${id(1)}`);
    a.git('reset -q --hard');
    a.edit(1, { priority: 0 });
    expect(listed(a)[0]).toMatchObject({ status: 'closed', priority: 0 });
    a.sl(`issue close ${id(2)}`);
    a.git('status');
    a.edit(2, { status: 'open', closed_at: undefined });
    expect(listed(a)[1].status).toBe('open');
  });

  test('brings new and newer records from a merged pull request, but no deletions', () => {
    const { a } = tracked();
    a.sl(`issue delete ${id(2)}`);
    a.save([issue(1, { title: 'Newer', updated_at: time(9) }), issue(2), issue(4)]);
    a.git('commit -qam pulled');
    expect(listed(a).map(({ title }) => title)).toEqual(['Newer', 'Task 3', 'Task 4']);
    expect(a.json('conflicts list')).toEqual([]);
  });

  test('is left alone by a private ledger', () => {
    const { a } = tracked();
    a.sl('issue create Private --spec 001-demo', { env: { SL_SYNC_REMOTE: 'none' } });
    expect(a.git('status --porcelain')).toBe('');
  });

  test('that git stash pop brings back undoes nothing', () => {
    const { a } = tracked();
    a.sl(`issue close ${id(1)}`);
    a.git('stash -q');
    a.sl(`issue reopen ${id(1)}`, { env: { SL_EXPORT_TRACKED: 'skip' } });
    a.git('stash pop -q');
    expect(listed(a)[0].status).toBe('open');
  });

  test('that two clones took in separately undoes neither edits nor deletions', () => {
    const sandbox = new Sandbox().host({ [FILE]: toJsonl([issue(1, { labels: ['x'] }), issue(2)]) });
    const [a, b] = [sandbox.clone('a'), sandbox.clone('b')];
    a.sl(`issue update ${id(1)} --remove-label x`);
    a.sl(`issue delete ${id(2)}`);
    b.sl(`issue update ${id(1)} -p 0`);
    expect(syncAll(a, b)[1].conflicts).toEqual([]);
    expect([idsOf(b.records()), b.record(1).labels, b.record(1).priority]).toEqual([[id(1)], undefined, 0]);
  });

  test('is untracked by init --untrack, and outlives the pull of that commit', () => {
    const { a } = tracked();
    expect(a.json('init --untrack --no-hooks').untracked).toEqual([FILE]);
    expect(a.git('status --porcelain')).toBe(`A  .gitignore\nD  ${FILE}`);
    a.git('commit -qm untrack');
    a.git('checkout -q HEAD~1');
    a.git('checkout -q main');
    expect(listed(a)).toEqual(issues(3));
  });
});

describe('a change that travels by git', () => {
  function pair() {
    const { sandbox, a, b } = team(2, [], { [FILE]: toJsonl(issues(3)) });
    const share = (from, to) => to.git(['pull', '-q', '--ff-only', from.dir, 'main']);
    return { sandbox, a, b, share };
  }

  test('changes its own field alone, and names the author of the commit', () => {
    const { a, b, share } = pair();
    a.sl(`issue close ${id(1)} --reason done`);
    a.git('checkout -q .');
    b.edit(1, { priority: 0, updated_at: '2999-01-01T00:00:00Z' });
    b.git('-c user.name=kim commit -qam priority');
    share(b, a);
    expect(listed(a)[0]).toMatchObject({ status: 'closed', close_reason: 'done', priority: 0 });
    expect([a.json(`blame ${id(1)}`).priority.author, a.json('conflicts list')]).toEqual(['kim', []]);
  });

  test.each(['before', 'after'])('counts once when the second clone takes it in %s it hears of the undoing', (when) => {
    const { sandbox, a, b, share } = pair();
    a.type(1, { priority: 0, labels: ['x'] });
    a.git('commit -qam typed');
    a.sl(`issue update ${id(1)} -p 2 --remove-label x`);
    a.sync();
    if (when === 'after') b.sync('', { env: { SL_EXPORT_TRACKED: 'skip' } });
    share(a, b);
    listed(b);
    expect(b.sync().conflicts).toEqual([]);
    expect([sandbox.published()[0].priority, sandbox.published()[0].labels]).toEqual([2, undefined]);
  });

  test('that goes back to a line under the same stamp is set aside, and named', () => {
    const { a, b, share } = pair();
    for (const [priority, said] of [
      [0, ''],
      [2, `${id(1)} priority stays 0, not 2`],
    ]) {
      a.type(1, { priority });
      a.git('commit -qam typed');
      share(a, b);
      expect(b.sl('list').stderr).toContain(said);
      expect(listed(b)[0].priority).toBe(0);
    }
  });

  test('deletes nothing when a commit removes a line, or an old version is restored, and says so', () => {
    const { a, b, share } = pair();
    a.append(issue(4));
    a.git('commit -qam add');
    a.save(a.records().slice(1));
    a.git('commit -qam remove');
    share(a, b);
    expect(b.sl('issue list').stderr).toMatch(/lacks SL-000001.*sl issue delete/);
    a.git(['checkout', '-q', '-B', 'main', 'HEAD~1']);
    const late = a.sandbox.home.at('late');
    a.git(['clone', '-q', '.', late.dir]);
    listed(late);
    late.git(`restore --source HEAD~1 ${FILE}`);
    expect([listed(b).length, listed(late).length]).toEqual([4, 4]);
  });

  test('counts, though the ledger once had its value, if its writer had seen that undone', () => {
    const { a, b } = pair();
    for (const change of ['-p 3', '-p 2', '--title Retitled']) a.sl(`issue update ${id(1)} ${change}`);
    syncAll(a, b);
    b.sl(`issue update ${id(1)} -p 3`);
    b.git('commit -qam again');
    a.git('checkout -q .');
    a.git(['pull', '-q', b.dir, 'main']);
    expect(listed(a)[0]).toMatchObject({ priority: 3, title: 'Retitled' });
  });

  test('is not typed back by restoring a version from before it, which lacks later changes too', () => {
    const { a } = pair();
    a.type(1, { priority: 4 });
    a.sl('list');
    a.git('commit -qam typed');
    a.sl(`issue close ${id(2)}`);
    a.git(`restore --source HEAD~1 ${FILE}`);
    expect(listed(a).slice(0, 2)).toMatchObject([{ priority: 4 }, { status: 'closed' }]);
  });

  test('is named when it is cherry-picked onto its own undoing', () => {
    const { a } = pair();
    a.sl(`issue close ${id(1)}`);
    a.git('commit -qam close');
    a.sl(`issue reopen ${id(1)}`);
    a.git('commit -qam reopen');
    a.sl('hooks install');
    const { stderr } = a.run('git', 'cherry-pick HEAD~1');
    expect(stderr + a.sl('list').stderr).toContain(`${id(1)} status is now "closed", was "open"`);
  });

  test('leaves no half of a link to an issue that its commit deleted', () => {
    const { a, b, share } = pair();
    a.sl(`issue link ${id(1)} blocks ${id(2)}`);
    syncAll(a, b);
    a.git('commit -qam link');
    a.sl(`issue delete ${id(1)}`);
    a.git('commit -qam delete');
    b.git('checkout -q .');
    share(a, b);
    expect(listed(b).flatMap(({ blocks = [], blocked_by = [] }) => [...blocks, ...blocked_by])).toEqual([]);
  });

  test('is one issue, though its id clashed in only one of the clones that took it in', () => {
    const { sandbox, a, b, share } = pair();
    a.append(issue(4));
    a.git('commit -qam add');
    b.save([issue(4, { title: 'Other', created_at: time(9) })], 'specledger/002-b/issues.jsonl');
    listed(b);
    share(a, b);
    syncAll(a, b);
    const other = sandbox.published('specledger/002-b/issues.jsonl');
    expect([sandbox.published(), other]).toMatchObject([issues(4), [{ title: 'Other', renamed_from: id(4) }]]);
  });

  test('comes from the side that was chosen in a merge', () => {
    const { a } = pair();
    for (const [branch, fields] of Object.entries({ side: { assignee: 'kim' }, other: { priority: 0 } })) {
      a.git(`checkout -q -b ${branch} main`);
      a.type(1, fields);
      a.git('commit -qam typed');
    }
    a.git('merge side', { exit: 1 });
    a.git(`checkout --theirs ${FILE}`);
    expect(listed(a)[0]).toMatchObject({ assignee: 'kim', priority: 0 });
  });

  test('is not played again from before the ledger began, though no time moved', () => {
    const place = new Sandbox().repository();
    for (const priority of [2, 0, 2]) {
      place.save([issue(1, { priority })]);
      place.git('add -A');
      place.git('commit -qm typed');
    }
    place.sl(`issue update ${id(1)} -a kim`, { env: { SL_EXPORT_TRACKED: 'skip' } });
    place.git('checkout -q HEAD~1');
    expect([listed(place)[0].priority, place.json('conflicts list')]).toEqual([2, []]);
  });
});
