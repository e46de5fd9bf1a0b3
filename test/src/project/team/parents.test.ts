import { expect, test } from 'vitest';
import { listen } from '../../../support/library.js';
import { id, idsOf, issue } from '../../../support/records.js';
import { solo, syncAll, team } from '../../../support/sandbox.js';

const follows = { closes_with_children: true };
// An epic, with a phase of two tasks and a phase that waits for it.
const plan = () => [
  issue(1, { ...follows, issue_type: 'epic' }),
  issue(2, { ...follows, parentId: id(1), blocks: [id(5)] }),
  issue(3, { parentId: id(2) }),
  issue(4, { parentId: id(2) }),
  issue(5, { ...follows, parentId: id(1), blocked_by: [id(2)] }),
  issue(6, { parentId: id(5) }),
];
const closedIn = (place) => idsOf(place.records().filter(({ status }) => status === 'closed'));

test('a phase closes with its last task, however that goes, and reopens with it', async () => {
  const place = solo(plan());
  const { issues, heard } = await listen(place);
  await issues.update(id(3), { status: 'closed' });
  expect(closedIn(place)).toEqual([id(3)]);
  expect(idsOf((await issues.finish([id(4)])).ready)).toEqual([id(6)]);
  expect(heard()).toContain(`Closed with its last child: ${id(2)}`);
  await issues.delete([id(6)]);
  expect(closedIn(place)).toEqual([1, 2, 3, 4, 5].map(id));
  await issues.reopen([id(4)]);
  expect(closedIn(place)).toEqual([3, 5].map(id));
});

test('an epic waits for a task that was added to a closed phase', async () => {
  const place = solo(plan());
  const { issues } = await listen(place);
  await issues.close([id(3), id(4)]);
  const late = await issues.create({ title: 'Late', parent: id(2) });
  await issues.close([id(6)]);
  expect(closedIn(place)).not.toContain(id(1));
  await issues.close([late.id]);
  expect(closedIn(place)).toContain(id(1));
});

test('a phase that is reopened by hand stays open', async () => {
  const place = solo(plan());
  const { ledger, issues } = await listen(place);
  await issues.close([id(3), id(4)]);
  await issues.reopen([id(2)]);
  await ledger.sync();
  expect(closedIn(place)).toEqual([3, 4].map(id));
});

test('a sync closes a phase whose last tasks were closed in two clones', () => {
  const { sandbox, a, b } = team(2, plan());
  a.sl(`close ${id(3)}`);
  b.sl(`close ${id(4)}`);
  syncAll(a, b);
  expect(sandbox.published()[1].status).toBe('closed');
  expect(a.json('claim').id).toBe(id(6));
});
