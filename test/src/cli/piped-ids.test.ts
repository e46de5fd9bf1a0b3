import { expect, test } from 'vitest';
import { parseIds } from '../../../src/cli/piped-ids.js';
import { id, idsOf, issues } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

test.each([
  ['SL-1\r\n\r\n  SL-2\r\n', ['SL-1', 'SL-2']],
  ['SL-1 SL-2,SL-3', ['SL-1', 'SL-2', 'SL-3']],
  ['row one\nLee, Ann', ['row one', 'Lee, Ann']],
  ['[\n"SL-1", {"id": "SL-2"}]', ['SL-1', 'SL-2']],
  ['"SL-1"\n"SL-2",', ['SL-1', 'SL-2']],
  ['{\n"id": "SL-1"}', ['SL-1']],
  ['[draft]', ['[draft]']],
  [' \n', []],
])('%j on standard input is the ids %j', (text, ids) => {
  expect(parseIds(text)).toEqual(ids);
});

test('an array whose items have no id is refused', () => {
  expect(() => parseIds('[{"title": "x"}]')).toThrow('Item 1 on standard input has no id');
});

test('a table is refused, with a hint at -q', () => {
  const refusal = { message: expect.stringContaining('Line 2'), hint: expect.stringContaining('-q') };
  expect(() => parseIds('ID         TITLE\nSL-00000a  Saw')).toThrow(expect.objectContaining(refusal));
});

test('a quiet list is whole, and feeds an edit that is one commit', () => {
  const place = solo(issues(60));
  const input = place.sl('list -q').stdout;
  const commits = place.commits();
  expect(input).toBe(`${idsOf(issues(60)).join('\n')}\n`);
  expect(place.json('update - -p 0', { input })).toHaveLength(60);
  expect([place.commits() - commits, place.json('ready -q -p 0 -n 2')]).toEqual([1, [id(1), id(2)]]);
  expect(idsOf(place.json('close -', { input: id(1) }))).toEqual([id(1)]);
  expect(place.error(`close ${id(2)} -`, 1, { input: 'SL-ffffff' }).code).toBe('NOT_FOUND');
  expect(place.record(2).status).toBe('open');
  expect(place.error('list -q --tree', 2).message).toContain('exclude each other');
});

test('an empty pipe changes nothing and says so, also where no ids would mean all', () => {
  const place = solo(issues(1));
  expect(place.sl('list -q -p 5').stdout).toBe('');
  for (const line of ['update - -p 0', 'conflicts resolve - --ours', `issue reparent ${id(1)} -`])
    expect(place.sl(`${line} --json`)).toMatchObject({ stdout: '[]\n', stderr: expect.stringContaining('no ids') });
  expect(place.records()).toEqual(issues(1));
});
