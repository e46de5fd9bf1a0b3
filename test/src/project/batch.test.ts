import { expect, test } from 'vitest';
import { claimIssue } from '../../../src/issues/write/claim.js';
import { closeIssues } from '../../../src/issues/write/close.js';
import { createIssue } from '../../../src/issues/write/create.js';
import { deleteIssues } from '../../../src/issues/write/delete.js';
import { linkIssues } from '../../../src/issues/write/link.js';
import { listIssues } from '../../../src/issues/views/page.js';
import { updateIssues } from '../../../src/issues/write/update.js';
import { openProject } from '../../../src/project/project.js';
import { syncProject } from '../../../src/project/sync.js';
import { putRows } from '../../../src/tables/put.js';
import { enterSandbox } from '../../support/library.js';
import { id, issues } from '../../support/records.js';
import { Sandbox } from '../../support/sandbox.js';

async function setUp() {
  const sandbox = new Sandbox();
  const place = sandbox.repository();
  place.save(issues(3));
  enterSandbox(sandbox);
  const notices: string[] = [];
  const project = await openProject({ cwd: place.dir, notify: ({ message }) => notices.push(message) });
  const { commit } = await project.head();
  const newSubjects = () => place.git(`log --format=%s ${commit}..specledger-sync`).split('\n').filter(Boolean);
  const stored = async (wanted) => (await project.read()).find('issues', wanted)?.row.value;
  return { place, project, notices, newSubjects, stored };
}

test('writes see each other, and end as one commit that names them', async () => {
  const { project, newSubjects, stored } = await setUp();
  const created = await project.inOneCommit(async (inner) => {
    const issue = await createIssue(inner, { title: 'Plan', spec: '020-new' });
    await linkIssues(inner, issue.id, 'blocks', id(1));
    await deleteIssues(inner, [id(2)]);
    expect((await listIssues(inner, { view: 'unblocked' })).map((ready) => ready.id)).not.toContain(id(1));
    expect(newSubjects()).toEqual([]);
    return issue;
  });
  expect(newSubjects()).toEqual([expect.stringMatching(/^\[skip ci\] 3 changes: Create \S+ Plan; Link .*; Delete /)]);
  expect(await stored(id(1))).toMatchObject({ blocked_by: [created.id] });
  await expect(closeIssues(project, [id(2)])).rejects.toThrow('was deleted');
});

test('a failed batch saves nothing, and neither does a failed write inside one', async () => {
  const { project, newSubjects, stored } = await setUp();
  for (const refused of [claimIssue, syncProject]) {
    const batch = project.inOneCommit(async (inner) => {
      await closeIssues(inner, [id(1)]);
      await refused(inner);
    });
    await expect(batch).rejects.toThrow("can't be part of a batch");
  }
  const escaped = await project.inOneCommit(async (inner) => {
    const rows = [{ id: 'good' }, { id: '' }].map((value) => ({ place: 'input', value }));
    await expect(putRows(inner, 'notes', rows)).rejects.toThrow('id must be');
    return inner;
  });
  await expect(closeIssues(escaped, [id(1)])).rejects.toThrow('after its batch had ended');
  expect(newSubjects()).toEqual([]);
  expect(await stored(id(1))).toMatchObject({ status: 'open' });
});

test('the work runs again on top of what another process wrote meanwhile', async () => {
  const { place, project, notices, newSubjects, stored } = await setUp();
  let runs = 0;
  await project.inOneCommit(async (inner) => {
    runs++;
    await updateIssues(inner, [id(1)], { appendNotes: 'ours' });
    inner.notify({ level: 'info', message: `run ${runs}` });
    if (runs === 1) place.sl(`issue update ${id(1)} --notes theirs`);
  });
  expect(await stored(id(1))).toMatchObject({ notes: 'theirs\nours' });
  expect(newSubjects()).toHaveLength(2);
  expect(notices.filter((message) => message.startsWith('run '))).toEqual(['run 2']);
});
