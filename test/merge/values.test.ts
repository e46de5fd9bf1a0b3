import { expect, test } from 'vitest';
import { numberOf, parseJson, stringifyJson } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { LedgerError, toLedgerError, unlessCode } from '../../merge/error.js';
import { findCycles } from '../../merge/graph.js';
import { millisecondsOf, respellInstant } from '../../merge/instant.js';

const LONG = '12345678901234567890';

test.each([
  [`{"a":1,"a":${LONG}}`, 0, `{"a":${LONG}}`],
  [`{"a":[${LONG},{"b":1}]}`, 1, `{\n "a": [\n  ${LONG},\n  {\n   "b": 1\n  }\n ]\n}`],
  ['[1e999]', 0, '[1e999]'],
])('%s is written with the indent %i and all its digits', (text, indent, written) =>
  expect(stringifyJson(parseJson(text), indent)).toBe(written),
);

test('beside a long number, a missing value is written as JSON.stringify writes it', () => {
  expect(stringifyJson({ a: undefined, b: [undefined, parseJson(LONG)] })).toBe(`{"b":[null,${LONG}]}`);
});

test.each([
  [LONG, Number(LONG)],
  ['1e999', Infinity],
  ['"2"', 2],
  ['[2]', NaN],
  ['{"valueOf":1,"toString":1}', NaN],
])('%s as a number is %d', (text, number) => expect(numberOf(parseJson(text))).toBe(number));

test('a row is refused if it is nested too deep, and a broken line is named when its value is asked for', () => {
  expect(() => Row.of({ id: 'a', deep: JSON.parse('['.repeat(100) + ']'.repeat(100)) })).toThrow('limit of 100');
  expect(() => (Row.read(Buffer.from('{"id":"a",tru}')) as Row).value).toThrow('The line of a is unreadable');
});

test.each([
  ['1970-01-01T00:00:01.0019Z', 1001, '1970-01-01T00:00:01.0019Z'],
  ['1970-01-01 01:00:01+0100', 1000, '1970-01-01T01:00:01+01:00'],
  ['1969-12-31t23:59:59.9995z', -1, '1969-12-31T23:59:59.9995Z'],
  ['1970-13-01T00:00:00Z', undefined, '1970-13-01T00:00:00Z'],
  ['1970-01-01 00:00:01', undefined, '1970-01-01 00:00:01'],
])('the time %s is millisecond %s, and is spelled %s for Go', (text, milliseconds, spelling) =>
  expect([millisecondsOf(text), respellInstant(text)]).toEqual([milliseconds, spelling]),
);

test.each([
  ['ab ac bd cd', []],
  ['aa', ['aa']],
  ['ab ba bc cd de ec', ['cdec', 'aba']],
  ['ab bc bd ce de ea', ['abcea']],
])('the edges %s have the cycles %j', (edges, cycles) => {
  const next = (id) => edges.split(' ').flatMap(([from, to]) => (from === id ? to : []));
  expect(findCycles(['a'], next).map((cycle) => cycle.join(''))).toEqual(cycles);
});

const systemError = (code) => Object.assign(new Error(code), { code, syscall: 'write' });

test.each([
  [systemError('ENOSPC'), 'DISK_FULL'],
  [systemError('EACCES'), 'FILE_ERROR'],
  [new TypeError('a slip'), 'INTERNAL'],
  ['a text', 'INTERNAL'],
])('%s gets the code %s, and stays as the cause', (cause, code) =>
  expect(toLedgerError(cause)).toMatchObject({ code, cause, exitCode: 1 }),
);

test('only an error with one of the expected codes is an answer', () => {
  const fail = () => {
    throw new LedgerError('LOCKED', 'Held.', 'Wait.');
  };
  expect([unlessCode(['LOCKED'], fail), unlessCode(['LOCKED'], () => 1)]).toEqual([undefined, 1]);
  expect(() => unlessCode(['ENOENT'], fail)).toThrow('Held.');
});
