import { expect, test } from 'vitest';
import { withChecks } from '../../../../src/issues/rules/checklist.js';
import { listen } from '../../../support/library.js';
import { id, issue, SPEC, time } from '../../../support/records.js';
import { solo } from '../../../support/sandbox.js';

const listed = issue(1, {
  definition_of_done: {
    items: [
      { item: 'a', checked: false },
      { item: 'b', checked: true, verified_at: time(1) },
      { item: 'c', checked: false },
    ],
  },
});
const shown = ({ definition_of_done: done }) =>
  done?.items.map(({ item, checked }) => `${checked ? '+' : ''}${item}`).join(' ');
const reword = (item, text) => ({ item, text });

test.each([
  [{ editDod: [reword('b', ' B ')] }, 'a +B c'],
  [{ editDod: [reword('1', 'c'), reword('3', 'a')] }, 'c +b a'],
  [{ removeDod: ['1'], checkDod: ['3'], editDod: [reword('2', 'a')] }, '+a +c'],
  [{ removeDod: ['a', '2,3'] }, undefined],
])('the checklist after %j is %j', (changes, expected) => {
  expect(shown(withChecks(listed, changes, new Date()))).toBe(expected);
});

test.each([
  [{ editDod: [reword('a', ' ')] }, 'needs a text'],
  [{ editDod: [reword('a', 'c')] }, 'has the item "c" already'],
  [{ removeDod: ['4'] }, 'has no item "4"'],
])('the checklist refuses %j', (changes, message) => {
  expect(() => withChecks(listed, changes, new Date())).toThrow(message);
});

test('the command line rewords and removes items, and names a parent that was lost', () => {
  const place = solo([{ ...listed, parentId: id(2) }, issue(2), issue(3)]);
  expect(shown(place.json(`update ${id(1)} --edit-dod 2=x=y --remove-dod a`))).toBe('+x=y c');
  expect(place.sl(`issue link ${id(1)} parent ${id(3)}`).stderr).toContain(`from the parent ${id(2)} Task 2`);
  expect(place.sl(`update ${id(1)} --claim --parent ${id(2)}`).stderr).toContain(`from the parent ${id(3)} Task 3`);
});

test('each way to replace a parent says which was lost, and a first parent is not told', async () => {
  const { issues, heard } = await listen(solo());
  await issues.link(id(1), 'parent', id(2));
  await issues.link(id(1), 'parent', id(2));
  expect(heard()).toBe('');
  const seen = await issues.update(id(1), { parent: id(3) });
  expect(heard()).toMatch(`took ${id(1)} from the parent ${id(2)} Task 2`);
  await issues.save(id(1), { seen, values: { parentId: ` ${id(2)} ` } });
  expect(heard()).toMatch(`sl update ${id(1)} --parent ${id(3)}`);
});

test('saving moves an issue to another spec, and warns and refuses as an update does', async () => {
  const place = solo([issue(1, { status: 'in_progress', assignee: 'bob' }), issue(2, { parentId: id(1) })]);
  const { issues, heard } = await listen(place);
  const seen = await issues.get(id(1));
  await issues.update(id(1), { priority: 0 });
  await issues.save(id(1), { seen, values: { spec_context: ' 020-other ', assignee: ' ' } });
  expect(heard()).toMatch(/starts the new spec 020-other[^]*no assignee, but is still in progress/);
  expect(await issues.list({ spec: '020-other' })).toMatchObject([{ id: id(1), priority: 0 }]);
  expect(await issues.list({ spec: SPEC })).toMatchObject([{ id: id(2) }]);
  expect(place.read('specledger/020-other/issues.jsonl')).toContain(id(1));
  for (const [field, value] of [
    ['spec_context', 'Other'],
    ['parentId', 'SL-nothing'],
    ['parentId', id(2)],
  ])
    await expect(issues.save(id(1), { seen, values: { [field]: value } })).rejects.toMatchObject({
      details: { field: field.replace('_context', '') },
    });
  await issues.save(id(1), { seen, values: { type: 'bug' } });
  expect([heard(), (await issues.get(id(1))).type]).toEqual([
    expect.stringContaining('type was saved as a field of your own'),
    'bug',
  ]);
});

test('an imported label with a comma stays whole when a form adds another', async () => {
  const { issues } = await listen(solo([issue(1, { labels: ['a,b', 'c'] })]));
  const saved = await issues.save(id(1), { seen: await issues.get(id(1)), values: { labels: 'a,b, c, d,e' } });
  expect(saved.issue.labels).toEqual(['a,b', 'c', 'd', 'e']);
});
