import { describe, expect, test } from 'vitest';
import { headerScore } from '../../../src/imports/sheets/columns.js';
import { decodeAs } from '../../../src/text/encoding.js';
import { dateOrderOf, readDate } from '../../../src/text/sheet-dates.js';
import { readSheet } from '../../../src/text/sheet.js';

const read = (text: string) => readSheet('a.csv', text, headerScore(new Map()));
const cellsIn = (text: string) => read(text)?.rows.map(({ cells }) => cells.slice(0, 2));

describe('a sheet', () => {
  test.each([
    ['commas', 'Title,Status\n"a, b",open\n'],
    ['semicolons', 'TITLE;status\na, b;open'],
    ['tabs', 'Title\tStatus\na, b\topen\n'],
    ['a sep= line', 'sep=:\nTitle:Status\na, b:open\n'],
    ['a title and empty rows', 'Task;;\n;;\n\nTitle;Status;\n;;\na, b;open;\n;;\n'],
    ['padding', ' Title , Status \n "a, b" , open \n'],
    ['short and long rows', 'Title,Status,Notes\n"a, b",open\n,,,,,\n'],
    ['a row of totals', 'Title,Status,Points\n"a, b",open,3\nTotal,,3\n'],
    ['a code fence', '```csv\nTitle,Status\n"a, b",open\n```\n'],
    ['a repeated header', 'Title,Status\n"a, b",open\nTitle,Status\n'],
  ])('may have %s', (_, text) => expect(cellsIn(text)).toEqual([['a, b', 'open']]));

  test('keeps a comma in its only column, and a quote in an unquoted cell', () => {
    expect(cellsIn('Title\na, b\n')).toEqual([['a, b']]);
    expect(cellsIn('Title,Status\n5" disk,open\n')).toEqual([['5" disk', 'open']]);
    expect(cellsIn('Title\tStatus\n"Save" fails\topen\n')).toEqual([['"Save" fails', 'open']]);
  });

  test('names the line of a row that it cannot read', () => {
    expect(() => read('Title,Status\n"a\nb",open\nc,d,open\n')).toThrow('a.csv:4: the row has more cells');
    expect(() => read('Title,Status\na,open\n"b,open\nc,open\n')).toThrow('a.csv:3: a quoted cell');
  });

  test('in a legacy code page needs its name', () => {
    const input = { name: 'a.csv', bytes: Buffer.from([0x61, 0x0a, 0xe9, 0x80]) };
    expect(() => decodeAs(input, undefined)).toThrow(
      expect.objectContaining({ hint: expect.stringContaining('--encoding') }),
    );
    expect(decodeAs(input, 'windows-1252')).toBe('a\né€');
    expect(() => decodeAs(input, 'klingon')).toThrow('no encoding');
  });
});

describe('a date', () => {
  test.each([
    ['2026-03-04', '2026-03-04T00:00:00Z'],
    ['2026-03-04 15:30:01 UTC', '2026-03-04T15:30:01Z'],
    ['2026-03-04T15:30:01.250+0100', '2026-03-04T15:30:01.250+01:00'],
    ['04/Mar/26 12:05 AM', '2026-03-04T00:05:00Z'],
    ['March 4, 2026 3:30 PM', '2026-03-04T15:30:00Z'],
    ['Wed Mar 04 2026 15:30:00 GMT-0500 (Eastern Standard Time)', '2026-03-04T15:30:00-05:00'],
    ['46085.5', '2026-03-04T12:00:00Z'],
    ['4.3.2026', '2026-03-04T00:00:00Z'],
    ['3/25/26 9:00', '2026-03-25T09:00:00Z'],
  ])('%s is %s', (cell, time) => expect(readDate(cell, undefined)).toBe(time));

  test.each(['2026-02-30', 'soon', '13/13/2026', '4 Foo 2026', '2026-03-04 25:00'])('%s is refused', (cell) =>
    expect(() => readDate(cell, undefined)).toThrow('is not a date'),
  );

  test('takes its order from the column, or is ambiguous', () => {
    expect(readDate('01/02/2026', dateOrderOf(['01/02/2026', '25/02/2026 10:00']))).toBe('2026-02-01T00:00:00Z');
    expect(() => readDate('01/02/2026', dateOrderOf(['25/02/2026', '02/25/2026']))).toThrow('ambiguous');
  });
});
