import { expect, test } from 'vitest';
import { FORMAT_PATH } from '../../../sync/records/format.js';
import { BRANCH, FILE, id, issue, issues, toJsonl } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

const PLAN = `${BRANCH}--plan`;

function onDataBranch() {
  const { a } = team(1);
  a.sl('branch create plan');
  a.sl('branch switch plan');
  a.sl(`update ${id(1)} -p 0`);
  return a;
}

test("a data branch's damaged copy of its files is made again", () => {
  const a = onDataBranch();
  const copy = `.git/specledger/branches/${PLAN}/worktree/${FILE}`;
  a.write(copy, toJsonl([issue(9)]));
  a.sl(`update ${id(2)} -p 1`);
  expect(a.records(copy).map(({ priority }) => priority)).toEqual([0, 1, 2]);
});

test("a data branch that is lost altogether starts again from main's history, and says so", () => {
  const a = onDataBranch();
  a.git(`branch -qD ${PLAN}`);
  for (const path of [`.git/specledger/branches/${PLAN}`, FILE]) a.remove(path);
  expect(a.sl(`update ${id(2)} -p 1`).stderr).toContain('The data branch plan was gone');
  expect(a.git(`rev-parse ${PLAN}~1`)).toBe(a.git(`rev-parse ${BRANCH}`));
});

test("a broken ref of which nothing else is known gives way to the remote's ledger", () => {
  const fresh = team(1).sandbox.clone('fresh');
  fresh.write(`.git/refs/heads/${BRANCH}`, '');
  fresh.sync();
  expect([fresh.records(), fresh.git(`rev-parse ${BRANCH}`)]).toEqual([issues(3), fresh.sandbox.tip()]);
});

test('with auto-commit off, a write that undoes the one before leaves no commit', () => {
  const place = solo();
  place.sl('sync');
  place.sl('config set auto-commit off');
  place.sl('table put beds', { input: '{"id":"a","size":1}\n' });
  place.sl('sync');
  const before = place.commits();
  const commits = [2, 1, 3].map((size) => {
    place.sl('table put beds', { input: toJsonl([{ id: 'a', size }]) });
    return place.commits() - before;
  });
  expect(commits).toEqual([1, 0, 1]);
});

test('a commit by plain git gets its marker back, and a hundred of its broken lines are stored', () => {
  const { sandbox, a } = team(1);
  sandbox.tamper((raw) => {
    const junk = Array.from({ length: 101 }, (_, number) => `junk ${number}\n`).join('');
    raw.write(FILE, raw.read() + toJsonl([issue(3)]) + junk);
    raw.write(FORMAT_PATH, '{}');
  });
  a.git(`fetch -q origin ${BRANCH}:${BRANCH}`);
  expect(a.json('conflicts list').map(({ kind }) => kind)).toEqual(Array(100).fill('broken-line'));
  expect([a.json('issue list'), a.git(`show ${BRANCH}:${FORMAT_PATH}`)]).toEqual([issues(3), '{"format_version":1}']);
});

test('a cycle that only the merge made names who made each link', () => {
  const { a, b } = team();
  a.sl(`issue link ${id(1)} blocks ${id(2)} --actor ann`);
  a.sl(`issue update ${id(1)} -p 0 --actor someone`);
  b.sl(`issue link ${id(2)} blocks ${id(1)} --actor bob`);
  syncAll(a, b);
  expect(b.json('conflicts list')).toMatchObject([{ kind: 'cycle', ours_by: 'bob', theirs_by: 'ann' }]);
});

test.each([
  ["the remote's default branch", () => team(1).a],
  ['the checked-out branch that has no commit yet', () => solo()],
])("%s is refused as the ledger's", (_, start) => {
  const error = start().error('config set sync.branch main');
  expect(error).toMatchObject({ code: 'INVALID_SETTING', message: expect.stringContaining('is a code branch') });
});
