import { expect, test } from 'vitest';
import { mergeUnknownFiles } from '../../../sync/combine/unknown-files.js';
import { HOST_PATH, withHostFile } from '../../../sync/records/host-file.js';
import { BRANCH, id } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { emptyTree, withFiles } from './trees.js';

const EMPTY = emptyTree();
const withFile = (tree, path, text) => withFiles(tree, { [path]: text });
const OURS = withHostFile(EMPTY, withFile(EMPTY, 'data', '')).with([['data', undefined]]);
const TREES = { none: EMPTY, ours: OURS, A: withFile(EMPTY, HOST_PATH, 'A'), B: withFile(EMPTY, HOST_PATH, 'B') };
const nameOf = (tree) =>
  Object.keys(TREES).find((name) => TREES[name].entries.get(HOST_PATH)?.oid === tree.entries.get(HOST_PATH)?.oid);

test.each([
  ['none', 'ours'],
  ['ours', 'ours'],
  ['A', 'A'],
])('a change to a tree whose vercel.json is %s leaves %s', (before, after) => {
  expect(nameOf(withHostFile(TREES[before], withFile(TREES[before], 'data', '')))).toBe(after);
});

test('the file makes no commit by itself, and replaces no folder', () => {
  expect(withHostFile(EMPTY, EMPTY)).toBe(EMPTY);
  expect(withHostFile(EMPTY, OURS)).toBe(EMPTY);
  const folder = withFile(EMPTY, `${HOST_PATH}/notes`, '');
  expect(withHostFile(EMPTY, folder)).toBe(folder);
});

test.each([
  ['none', 'ours', 'none', 'ours', 0],
  ['none', 'ours', 'ours', 'ours', 0],
  ['none', 'ours', 'A', 'A', 0],
  ['none', 'A', 'ours', 'A', 0],
  ['ours', 'A', 'none', 'A', 0],
  ['A', 'ours', 'none', 'none', 0],
  ['ours', 'A', 'B', 'B', 1],
])('from %s, %s here and %s there give %s, with %i conflicts', (base, ours, theirs, merged, conflicts) => {
  const result = mergeUnknownFiles({ base: TREES[base], ours: TREES[ours], theirs: TREES[theirs] } as never);
  expect([nameOf(result.tree), result.conflicts.length]).toEqual([merged, conflicts]);
});

test.each([`update ${id(1)} -p 0`, 'claim'])(
  "a squash may lose the first commit's file, and %s brings it back",
  (line) => {
    const { sandbox, a } = team(1);
    const settings = () => JSON.parse(sandbox.remote.git(`show ${BRANCH}:${HOST_PATH}`));
    expect([a.commits(), settings()]).toEqual([1, { git: { deploymentEnabled: false } }]);
    sandbox.tamper((raw) => raw.remove(HOST_PATH), { amend: true });
    const squashed = sandbox.tip();
    a.sync();
    expect(sandbox.tip()).toBe(squashed);
    a.sl(line);
    a.sync();
    expect([a.commits(), settings().git.deploymentEnabled, a.has(HOST_PATH)]).toEqual([2, false, false]);
  },
);
