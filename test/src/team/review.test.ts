import { expect, test } from 'vitest';
import { id, idsOf, issue } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

const chain = [issue(1, { blocks: [id(2)] }), issue(2, { blocked_by: [id(1)] })];
const CODE = 'one\ntwo\nthree\nfour\nfive\n';

function commit(place, files, message = 'Work') {
  for (const [file, text] of Object.entries(files)) place.write(file, text);
  place.git('add -A');
  place.git(['commit', '-qm', message]);
}

/** `a` has submitted two commits. `host` merges, as a host would, and `b` never gets the branch. */
function inReview() {
  const { sandbox, a, b } = team(2, chain, { 'code.txt': CODE });
  sandbox.remote.remove('hooks/update');
  a.git('switch -qc topic');
  commit(a, { 'code.txt': CODE.replace('two', 'TWO') });
  commit(a, { 'new file.bin': Buffer.from([0, 1, 2, 255]) });
  a.sl(`submit ${id(1)} --pr https://git.example/7`);
  const host = sandbox.home.at('founder');
  // Another change comes first, so near that it is in the context of the branch's.
  commit(host, { 'code.txt': CODE.replace('four', 'FOUR') }, 'Other');
  const fetchTopic = () => host.git(['fetch', '-qf', a.dir, 'topic:topic']);
  fetchTopic();
  const statusSeenBy = (clone) => {
    host.git(['push', '-q', sandbox.remote.dir, 'main']);
    clone.git('fetch -q origin main');
    clone.sync();
    return sandbox.published()[0].status;
  };
  return { sandbox, a, b, host, fetchTopic, statusSeenBy };
}

const SQUASH = ['merge -q --squash topic', 'commit -qm Squashed'];

test.each([
  ['a merge', ['merge -q --no-ff -m Merged topic'], 'closed'],
  ['a squash', SQUASH, 'closed'],
  ['a rebase', ['cherry-pick main..topic'], 'closed'],
  ['a squash whose lines were changed again', [...SQUASH, 'rm -q code.txt', 'commit -qm Later'], 'closed'],
  ['a commit that says so', [['commit', '-q', '--allow-empty', '-m', `Closes ${id(1)}`]], 'closed'],
  [
    'a squash that was reverted, and made again',
    [...SQUASH, 'revert --no-edit HEAD', 'revert --no-edit HEAD'],
    'closed',
  ],
  ['other work', [], 'in_progress'],
  [
    'a squash that was reverted across a rename',
    [...SQUASH, 'mv code.txt moved.txt', 'commit -qm Move', 'revert --no-edit HEAD~1'],
    'in_progress',
  ],
  [
    'a merge of which one commit was reverted',
    ['merge -q --no-ff -m Merged topic', 'revert --no-edit topic'],
    'in_progress',
  ],
  [
    'a reverted commit whose body said so',
    ['rm -q code.txt', ['commit', '-qm', `Drop\n\nCloses ${id(1)}`], 'revert --no-edit HEAD'],
    'in_progress',
  ],
  [
    'a rebase that was reverted commit by commit',
    ['cherry-pick main..topic', 'revert --no-edit HEAD~2..HEAD'],
    'in_progress',
  ],
  ['one of its two commits', ['cherry-pick topic'], 'in_progress'],
  ['a squash that was reverted', [...SQUASH, 'revert --no-edit HEAD'], 'in_progress'],
  ['a merge that was reverted', ['merge -q --no-ff -m Merged topic', 'revert --no-edit -m 1 HEAD'], 'in_progress'],
])('after %s, a clone that never had the branch leaves the issue %s', (_, steps, status) => {
  const { b, host, statusSeenBy } = inReview();
  for (const step of steps) host.git(step);
  expect(statusSeenBy(b)).toBe(status);
  expect(idsOf(b.json('ready'))).toEqual(status === 'closed' ? [id(2)] : []);
});

test.each([
  ['white space', { 'code.txt': 'one\n TWO\nthree\nFOUR\nfive\n', 'new file.bin': Buffer.from([0, 1, 2, 255]) }],
  [
    'a byte of a binary file',
    { 'code.txt': 'one\nTWO\nthree\nFOUR\nfive\n', 'new file.bin': Buffer.from([0, 1, 2, 254]) },
  ],
])('a change that differs in %s is another change', (_, files) => {
  const { a, host, statusSeenBy } = inReview();
  commit(host, files);
  expect(statusSeenBy(a)).toBe('in_progress');
});

test('the same edit at another place in the file is another change', () => {
  const settings = (search, billing) => ({ 'code.txt': `search:\n  on: ${search}\n\nbilling:\n  on: ${billing}\n` });
  const { sandbox, a } = team(1, [issue(1), issue(2)], settings('no', 'no'));
  sandbox.remote.remove('hooks/update');
  for (const [number, files] of [settings('yes', 'no'), settings('no', 'yes')].entries()) {
    a.git(`switch -qc topic${number} main`);
    commit(a, files);
    a.sl(`submit ${id(number + 1)}`);
  }
  for (const line of ['switch -q main', 'merge -q --squash topic0', 'commit -qm Squashed', 'push -q origin main'])
    a.git(line);
  a.sync();
  expect(sandbox.published().map(({ status }) => status)).toEqual(['closed', 'in_progress']);
});

test('the revert of a commit that a clone has yet to fetch has not landed', () => {
  const { sandbox, a, b } = team(2, [issue(1)]);
  sandbox.remote.remove('hooks/update');
  commit(a, { 'code.txt': 'bad\n' });
  for (const line of ['push -q origin main', 'switch -qc undo', 'revert --no-edit HEAD', 'push -q origin undo'])
    a.git(line);
  a.sl(`submit ${id(1)}`);
  b.git('fetch -q origin undo');
  b.git('update-ref refs/remotes/origin/main HEAD');
  b.sync();
  expect(sandbox.published()[0].status).toBe('in_progress');
});

test('a squash with commits from the review closes it, in a clone that has them', () => {
  const { a, b, host, fetchTopic, statusSeenBy } = inReview();
  commit(a, { 'code.txt': CODE.replace('two', 'Two, as asked') });
  fetchTopic();
  for (const step of SQUASH) host.git(step);
  expect([statusSeenBy(b), statusSeenBy(a)]).toEqual(['in_progress', 'closed']);
});

test('a merge on the local default branch alone closes nothing', () => {
  const { sandbox, a } = inReview();
  a.git('switch -q main');
  a.git('merge -q topic');
  a.sync();
  expect(sandbox.published()[0].status).toBe('in_progress');
});

test('the hook closes it after a pull, two clones that close it agree, and a reopening holds', () => {
  const { sandbox, a, b, host, statusSeenBy } = inReview();
  b.sl('hooks install');
  b.sync();
  for (const step of [...SQUASH, ['push', '-q', sandbox.remote.dir, 'main']]) host.git(step);
  expect(b.run('git', 'pull -q').text).toContain(`Closed, since its code is on origin/main: ${id(1)}`);
  expect(statusSeenBy(a)).toBe('closed');
  expect(b.sync().conflicts).toEqual([]);
  expect(b.record(1).close_reason).toBe('Merged into main: https://git.example/7');
  expect(a.error(`submit ${id(2)}`).message).toContain('nothing to merge');
  b.sl(`update ${id(1)} --status in_progress`);
  syncAll(b, a);
  expect(a.record(1).status).toBe('in_progress');
});

test('withdrawn work stays claimed, and its merge closes nothing', () => {
  const { a, b, host, statusSeenBy } = inReview();
  expect(a.json(`submit ${id(1)} --to tester`).submission).toMatchObject({ pr: 'https://git.example/7', to: 'tester' });
  expect(b.json(`submit ${id(1)} --withdraw`)).toMatchObject({ status: 'in_progress', assignee: 'tester' });
  expect(b.error(`submit ${id(1)} --withdraw`).message).toContain('not in review');
  for (const step of SQUASH) host.git(step);
  expect(statusSeenBy(a)).toBe('in_progress');
});

test('submit refuses what can never be merged, and says what a reviewer would miss', () => {
  const { a } = team(1);
  const refusal = (flags = '') => a.error(`submit ${id(1)} ${flags}`).message;
  expect(refusal()).toContain('nothing to merge into origin/main');
  a.git('switch -qc topic');
  commit(a, { 'new.txt': 'new\n' });
  a.git('revert --no-edit HEAD');
  expect(refusal()).toContain('nothing to merge');
  commit(a, { 'new.txt': 'newer\n' });
  for (const url of ['7', 'javascript:alert(1)', 'https://me:secret@git.example/7'])
    expect(refusal(`--pr ${url}`)).toContain('URL');
  a.write('code.txt', 'not committed\n');
  expect(a.sl(`submit ${id(1)}`).stderr).toMatch(/not committed[^]*git push origin topic/);
  a.git('switch -q --detach');
  expect(refusal()).toContain('no code branch');
});

test('with no remote, the local default branch counts, and a forged review reaches no git command', () => {
  const forged = {
    status: 'in_progress',
    submission: { commit: '--output=x', base: 'HEAD', branch: '../x', fork: '-p', files: '' },
  };
  const place = solo([issue(1), issue(2, forged)]);
  place.sync();
  commit(place, { 'code.txt': CODE });
  place.git('switch -qc topic');
  commit(place, { 'new.txt': 'new\n' });
  place.sl(`submit ${id(1)}`);
  place.git('branch -f main topic');
  expect(place.sl('sync').stderr).not.toContain('warning');
  expect(place.records().map(({ status }) => status)).toEqual(['closed', 'in_progress']);
});
