import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { call } from '../../../src/api/call.js';
import { checkInput, inputSchema } from '../../../src/api/check-input.js';
import { OPERATIONS } from '../../../src/api/table.js';

const check = (name, input) => checkInput(name, OPERATIONS[name], input);

test.each([
  ['issues.list', undefined, {}],
  ['issues.list', { limit: '5', all: 1, spec: null }, { limit: 5, all: true }],
  [
    'issues.list',
    { all: 'Yes', mine: '1', closed: '', blocked: 0 },
    { all: true, mine: true, closed: false, blocked: false },
  ],
  ['issues.list', { limit: Infinity }, { limit: Number.MAX_SAFE_INTEGER }],
  [
    'issues.update',
    { id: 'a', notes: null, dod: null, priority: 'P1' },
    { id: 'a', notes: '', dod: [], priority: 'P1' },
  ],
  ['issues.update', { id: 'a', notes: undefined, dod: undefined }, { id: 'a' }],
  ['formulas.pour', { name: 'release', vars: { version: 2 } }, { name: 'release', vars: { version: '2' } }],
])('%s takes %j', (name, input, expected) => {
  expect(check(name, input)).toEqual(expected);
});

test.each([
  ['issues.create', {}, 'title', 'text'],
  ['issues.close', { ids: 'SL-1' }, 'ids', 'a list'],
  ['issues.close', { ids: ['a'], force: 'false' }, 'force', 'true or false'],
  ['memory.add', { learnings: [{ tags: [1] }] }, 'learnings.0.tags.0', 'text'],
  ['sync', { strategy: 'mine' }, 'strategy', 'one of: newest, ours, theirs, manual'],
])('%s refuses %j', async (name, input, field, expected) => {
  await expect(call(name, input, { cwd: '.' })).rejects.toMatchObject({
    code: 'INVALID_INPUT',
    message: `${name}: ${field} must be ${expected}.`,
    details: { field },
  });
});

test.each(['0', 'no', 'off', 'False', 'null', ' '])('the text "%s" is refused as a flag', (force) => {
  expect(() => check('branches.delete', { name: 'a', force })).toThrow(
    expect.objectContaining({ code: 'INVALID_INPUT', details: { field: 'force' } }),
  );
});

test('an unknown operation is a usage error', async () => {
  await expect(call('constructor', {}, { cwd: '.' })).rejects.toMatchObject({ code: 'USAGE' });
});

test('records pass unchanged', () => {
  const record = JSON.parse('{"id":"a","__proto__":1}');
  expect(check('tables.put', { table: 'runs', records: [record] }).records[0]).toBe(record);
});

test('every input has a JSON Schema', () => {
  const schemaOf = (operation) => z.toJSONSchema(inputSchema(operation));
  for (const operation of Object.values(OPERATIONS)) expect(schemaOf(operation).type).toBe('object');
  expect(schemaOf(OPERATIONS['issues.close'])).toMatchObject({
    properties: { ids: { type: 'array', items: { type: 'string' } }, force: { type: 'boolean' } },
    required: ['ids'],
  });
});
