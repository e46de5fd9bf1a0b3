import { describe, expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { id, idsOf, issue, issues } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

async function opened(records = issues(2)) {
  const place = solo(records);
  const notices = [];
  const ledger = await openIn(place.sandbox, place, { onNotice: ({ message }) => notices.push(message) });
  await ledger.issues.list();
  return { place, ledger, notices };
}

describe('a date before the first commit', () => {
  const changesOf = (diffs) => diffs.map(({ change, id: name }) => `${change} ${name}`);

  test.each(['yesterday', '1999-01-01', '2 days ago', '1w', '365d'])('such as %s is the empty ledger', async (date) => {
    const { ledger, notices } = await opened();
    expect(changesOf(await ledger.history.diff(date))).toEqual([`added ${id(1)}`, `added ${id(2)}`]);
    expect(notices).toEqual([expect.stringContaining(`starts after "${date}"`)]);
    expect(changesOf(await ledger.history.diff('HEAD', date))).toEqual([`deleted ${id(1)}`, `deleted ${id(2)}`]);
  });

  test('serves a diff, and is refused where it would pass for a real state', () => {
    const place = solo(issues(2));
    expect(idsOf(place.json('diff yesterday'))).toEqual([id(1), id(2)]);
    expect(idsOf(place.json(`diff yesterday.. ${id(2)}`))).toEqual([id(2)]);
    place.write('backup.jsonl', 'kept');
    for (const words of ['list', 'issue stats', `show ${id(1)}`, 'export -o backup.jsonl'])
      expect(place.error(`${words} --as-of yesterday`).message).toContain('had not started');
    expect(place.read('backup.jsonl')).toBe('kept');
  });

  test('tells a follower of changes to start again', async () => {
    const { ledger } = await opened();
    expect(await ledger.history.changes('yesterday')).toMatchObject({ from_start: true, changes: { length: 2 } });
  });

  test('is empty too in a ledger with no commit, where HEAD is unknown', async () => {
    const { ledger } = await opened([]);
    expect(await ledger.history.diff('yesterday')).toEqual([]);
    await expect(ledger.history.diff('HEAD')).rejects.toThrow('no commits yet');
  });

  test('is refused by each command that writes, and changes nothing', () => {
    const place = solo(issues(2));
    for (const command of [`restore ${id(1)} --from`, 'revert', 'tag early', 'branch create early --from'])
      expect(place.error(`${command} yesterday`)).toMatchObject({
        code: 'NOT_FOUND',
        message: expect.stringContaining('had not started'),
      });
    expect([place.commits(), place.records()]).toEqual([1, issues(2)]);
  });
});

test('a word that is both a number of days and the start of an id names the record in a diff', async () => {
  const { ledger } = await opened([issue(1), issue(2, { id: 'SL-365d0f' })]);
  expect(idsOf(await ledger.history.diff('365d'))).toEqual(['SL-365d0f']);
});

test('a data branch whose name looks like a day and a month is a revision', async () => {
  const { ledger } = await opened();
  await ledger.branches.create('1.2');
  await ledger.issues.update(id(1), { priority: 0 });
  expect(idsOf(await ledger.history.diff('1.2'))).toEqual([id(1)]);
});

test('an id that reads as a date before the first commit names its record in a diff', async () => {
  const { ledger } = await opened();
  await ledger.tables.put('days', [{ id: '2020-01-01' }]);
  expect(idsOf(await ledger.history.diff('2020-01-01'))).toEqual(['2020-01-01']);
});
