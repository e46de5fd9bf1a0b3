import { expect, test } from 'vitest';
import { isTrackerKey } from '../../../../src/imports/sheets/identify.js';
import { issueId } from '../../../../src/issues/rules/id.js';
import { listen } from '../../../support/library.js';
import { issue, SPEC } from '../../../support/records.js';
import { solo } from '../../../support/sandbox.js';

test.each(['PROJ-12', 'ab2-7', 'https://example.com/o/r/issues/3', 'o/r#3'])("%s is a tracker's key", (key) => {
  expect(isTrackerKey(key)).toBe(true);
});

test.each(['T001', 'E', '3', '#3', '1.2', 'T-1', 'TASK-1', 'US-2', 'REQ-001'])('%s belongs to its spec', (key) => {
  expect(isTrackerKey(key)).toBe(false);
});

test("only a tracker's key finds an issue in another spec, as a row or as a link", async () => {
  const { issues, heard } = await listen(solo([]));
  await issues.importCsv('Key,Title\nT001,Set up\nE,Hull\nAB-1,Old\n', { spec: '010-ship' });
  const rows = 'Key,Title,Depends on\nT001,Set up,\nT002,Lash,"T001, E, AB-1"\nAB-1,New,\n';
  expect(await issues.importCsv(rows, { spec: '011-raft' })).toMatchObject({ created: 2 });
  const [raft, ship] = await Promise.all(['011-raft', '010-ship'].map((spec) => issues.list({ spec })));
  const idOf = (list, title) => list.find((row) => row.title === title).id;
  expect(raft.find(({ title }) => title === 'Lash').blocked_by).toEqual([idOf(raft, 'Set up'), idOf(ship, 'New')]);
  expect(heard()).toContain('left out: E.');
  await issues.update(idOf(raft, 'Lash'), { spec: '010-ship' });
  expect(await issues.importCsv(rows, { spec: '011-raft' })).toMatchObject({ created: 0 });
  expect(await issues.importCsv('Key,Title,Spec\nA,One,020-a\nA,Two,021-b\n')).toMatchObject({ created: 2 });
});

test('issues whose ids come from the key alone are updated, and stay deleted', async () => {
  const [kept, deleted] = ['t001', 't002'].map((key) => issueId('import', key, 0n));
  const place = solo([issue(1, { id: kept, external_ref: 'T001' }), issue(2, { id: deleted, external_ref: 'T002' })]);
  place.sl(`issue delete ${deleted}`);
  const { issues } = await listen(place);
  const rows = 'Key,Title,Created\nT001,Task 1,\nT002,Task 2,2020-01-01\n';
  expect(await issues.importCsv(rows, { spec: SPEC })).toMatchObject({ created: 0, skipped: 2 });
  expect(await issues.importCsv('Key,Title\nT001,Saw\n', { spec: SPEC })).toMatchObject({ updated: 1 });
  expect(await issues.importCsv('Key,Status\nT001,Done\n')).toMatchObject({ created: 0, updated: 1 });
});
