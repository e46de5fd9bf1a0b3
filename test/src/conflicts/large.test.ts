import { expect, test } from 'vitest';
import { isObject, parseJson, stringifyJson } from '../../../merge/codec/json.js';
import { openIn } from '../../support/library.js';
import { BRANCH, toJsonl } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { ODD_VALUES } from './odd-values.js';

const CONFLICTS = '.specledger/ledger/conflicts.jsonl';
const MIB = 2 ** 20;
const nested = (depth, leaf) => (depth === 0 ? leaf : [nested(depth - 1, leaf)]);

test.each(ODD_VALUES)('%s is written as legal JSON beside an exact number', (text) => {
  const value = parseJson(`{"exact":1e999,"odd":${text === '-0' ? 0 : text}}`);
  expect(isObject(value) && Number(value.exact)).toBe(Infinity);
  for (const indent of [0, 2])
    expect(stringifyJson(parseJson(stringifyJson(value, indent)))).toBe(stringifyJson(value));
  expect(JSON.parse(stringifyJson(value, 2))).toEqual(JSON.parse(`{"exact":1e999,"odd":${text === '-0' ? 0 : text}}`));
});

test('values at the limits of length and depth are stored as conflicts, and come back whole', async () => {
  const { sandbox, a, b } = team(2, []);
  const [ann, bob] = [await openIn(sandbox, a, { actor: 'ann' }), await openIn(sandbox, b, { actor: 'bob' })];
  const long = { id: 'long', v: 'a'.repeat(16 * MIB - 100) };
  await ann.tables.put('runs', [
    { id: 'long', v: '' },
    { id: 'deep', v: 0 },
  ]);
  for (const ledger of [ann, bob]) await ledger.sync();
  await ann.tables.put('runs', [long, { id: 'deep', v: nested(99, 'a') }]);
  await bob.tables.put('runs', [{ id: 'long', v: 'short' }]);
  await bob.tables.delete('runs', ['deep']);
  await ann.sync();
  const { conflicts } = await bob.sync({ strategy: 'ours' });
  expect(conflicts).toMatchObject([{ abridged: true }, { abridged: true }]);
  expect(conflicts.find(({ field }) => field === 'v').theirs).toContain('.specledger/ledger/whole_conflicts/C-');
  const values = (await bob.conflicts.resolve('all', { take: 'ann' })).map(({ value }) => value);
  expect(values.some((value) => value === long.v)).toBe(true);
  const deep = conflicts.find(({ record_id }) => record_id === 'deep');
  expect(await bob.conflicts.resolve([deep.id], 'mine')).toMatchObject([{ value: null }]);
  expect(await bob.conflicts.resolve([deep.id], { take: 'ann' })).toMatchObject([{ value: { v: nested(99, 'a') } }]);
});

test('when the file of conflicts has grown large, a new one gets a file of its own', async () => {
  const { sandbox, a } = team(1, []);
  const old = Array.from({ length: 6 }, (_, n) => ({ id: `C-${n}`, ours: 'x'.repeat(11 * MIB), resolved_at: 'once' }));
  sandbox.tamper((raw) => {
    raw.write(CONFLICTS, toJsonl(old));
    raw.write(
      '.specledger/tables/runs.jsonl',
      toJsonl([
        { id: 'a', v: 1 },
        { id: 'a', v: 2 },
      ]),
    );
  });
  const ledger = await openIn(sandbox, a);
  await ledger.sync();
  const [conflict] = await ledger.conflicts.list();
  expect(sandbox.remote.git(`ls-tree -r --name-only ${BRANCH}`)).toContain(`ledger/conflicts/${conflict.id}.jsonl`);
  expect(await ledger.conflicts.resolve('all', 'ours')).toMatchObject([{ value: { id: 'a', v: 1 } }]);
});
