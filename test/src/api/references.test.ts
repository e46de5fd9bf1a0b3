import { expect, test } from 'vitest';
import * as library from '../../../src/index.js';
import { openIn } from '../../support/library.js';
import { id, issues } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

async function opened(records = issues(3)) {
  const place = solo(records);
  return { place, ledger: await openIn(place.sandbox, place) };
}

const ids = (trees) => trees.map(({ issue }) => issue.id);

test('the functions that need no repository', () => {
  expect(['SL-0a1b2c', 'SL-0A1B2C', 'SL-1'].map(library.isValidIssueId)).toEqual([true, false, false]);
  expect(['010-login', 'main'].map(library.parseSpecFromBranch)).toEqual(['010-login', undefined]);
  expect(library.calculateSimilarity('Hull', 'hall')).toBe(0.75);
  expect(library.collisionProbability(4823)).toBeCloseTo(0.5, 3);
  expect(() => library.generateIssueId('001-a', 'A', new Date(NaN))).toThrow('must be a date');
  for (const name of ['main', 'a..b', '']) expect(() => library.validateSyncBranchName(name)).toThrow('valid branch');
  expect(library.validateSyncBranchName('team/ledger')).toBeUndefined();
});

test('lists are replaced at both ends, and trees follow them', async () => {
  const { ledger } = await opened();
  await ledger.issues.update(id(1), { blocks: [id(2), id(3)], labels: ['a'] });
  await ledger.issues.update(id(3), { blockedBy: [id(1), id(2)], parent: id(2) });
  const tree = await ledger.issues.tree(id(1));
  expect(library.renderTree(tree, { color: false, showType: false, showPriority: false }).split('\n')).toEqual([
    `${id(1)} [open] Task 1`,
    `├─ blocks ${id(2)} [open] Task 2`,
    `│  └─ blocks ${id(3)} [open] Task 3`,
    `└─ blocks ${id(3)} [open] Task 3 (see above)`,
  ]);
  await expect(ledger.issues.update(id(1), { blockedBy: [id(3)] })).rejects.toMatchObject({ code: 'CYCLE' });
  const turned = await ledger.issues.update(id(1), { blockedBy: [id(3)], blocks: [], labels: ['b'] });
  expect([turned.blocked_by, turned.blocks, turned.labels]).toEqual([[id(3)], undefined, ['b']]);
  expect((await ledger.issues.get(id(2))).blocked_by).toBeUndefined();
  expect(ids(await ledger.issues.forest())).toEqual([id(1), id(2)]);
  expect(await ledger.issues.children(id(2))).toMatchObject([{ id: id(3) }]);
  expect(ids(await ledger.issues.similar('task 2', { threshold: 0.9 }))).toEqual([id(2)]);
});

test('bad input names its field', async () => {
  const { ledger } = await opened();
  await expect(ledger.issues.create({ titel: 'A' })).rejects.toThrow('Did you mean title?');
  await expect(ledger.memory.add([{ contnet: 'A' }])).rejects.toThrow('learnings.0.contnet. Did you mean content?');
  for (const change of [{ title: ' ' }, { priority: 9 }, { spec: 'X' }, { colour: 1 }]) {
    const details = { field: Object.keys(change)[0] };
    await expect(ledger.issues.update(id(1), change)).rejects.toMatchObject({ code: 'INVALID_INPUT', details });
  }
});

test('a transaction is one commit, or none', async () => {
  const { place, ledger } = await opened();
  await ledger.issues.update(id(1), { priority: 0 });
  const before = place.commits();
  const made = await ledger.transaction(async (inside) => {
    const epic = await inside.issues.create({ title: 'Epic', spec: '001-a' });
    await inside.issues.update(id(1), { parent: epic.id });
    expect(await inside.issues.children(epic.id)).toHaveLength(1);
    return epic;
  });
  expect(library.generateIssueId('001-a', 'Epic', made.created_at)).toBe(made.id);
  const own = new Error('mine');
  const failing = ledger.transaction(async (inside) => {
    await inside.issues.delete([id(2)]);
    throw own;
  });
  await expect(failing).rejects.toBe(own);
  await expect(ledger.transaction(() => ledger.issues.delete([id(2)]))).rejects.toThrow('inside a transaction');
  await expect(ledger.transaction((inside) => inside.issues.claim(id(2)))).rejects.toThrow("can't be part");
  expect(place.commits()).toBe(before + 1);
});

test("Beads' keys are aliases, or say why they mean nothing", async () => {
  const { place, ledger } = await opened();
  place.write('.specledger/config.yaml', 'sync-branch: plans\ndolt:\n  auto-commit: off\n');
  expect(await ledger.config.get('sync.branch')).toEqual({ key: 'sync.branch', value: 'plans', source: 'project' });
  expect((await ledger.config.set('dolt.auto-commit', true)).value).toBe('on');
  expect(await ledger.config.unset('sync.branch')).toBe(true);
  expect(place.read('.specledger/config.yaml')).toBe('dolt:\n  auto-commit: on\n');
  await expect(ledger.config.set('no-daemon', true)).rejects.toThrow('there is no daemon');
  place.sl(`--auto-commit off update ${id(1)} -p 0`);
  const before = place.commits();
  place.sl(`update ${id(2)} -p 0 --auto-commit off`);
  expect(place.commits()).toBe(before);
});
