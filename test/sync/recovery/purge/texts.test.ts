import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FORMAT_MARKER, FORMAT_PATH } from '../../../../sync/records/format.js';
import { purgedParts } from '../../../../sync/records/purged-text.js';
import { inferTexts } from '../../../../sync/recovery/purge/infer-texts.js';
import { faultOfText, Redaction } from '../../../../sync/recovery/purge/redaction.js';
import { compareLines } from '../../../../sync/recovery/purge/twins.js';
import { commitMessage } from '../../../../sync/store/commit-writer.js';
import { fingerprintOf, withoutFingerprinted } from '../../../../sync/store/purged-fingerprints.js';

const purge = (text, content) => String(new Redaction([text]).inLines(Buffer.from(content)));
const raw = String.raw;

describe('replacing', () => {
  test.each([
    ['plain', 'Kim Lee', '{"a":"Ask Kim Lee, Kim Lee"}', '{"a":"Ask [purged], [purged]"}'],
    ['escaped letters', 'Zoë <z>', raw`{"a":"\u005Ao\u00eb \u003cz\u003E!"}`, '{"a":"[purged]!"}'],
    ['a pair of surrogates', 'key🔑1', raw`{"a":"key\ud83d\udd111"}`, '{"a":"[purged]"}'],
    ['quotes and slashes', raw`a"b\c/d`, raw`{"a":"a\"b\\c\/d"}`, '{"a":"[purged]"}'],
    ["Markdown's escapes", 'a*b_!c', raw`{"a":"a\\*b\\_!c \\_"}`, raw`{"a":"[purged] \\_"}`],
    ['several lines', 'one\ntwo', raw`{"a":"one\ntwo one\r\ntwo"}`, '{"a":"[purged] [purged]"}'],
    ['JSON in JSON', 'pa"ssé', raw`{"a":"{\"p\":\"pa\\\"ss\\u00e9\"}"}`, raw`{"a":"{\"p\":\"[purged]\"}"}`],
    [
      'other bytes stay',
      'Kim Lee',
      raw`{ "a" : "\u003cKim Lee", "n": 1.50 }`,
      raw`{ "a" : "\u003c[purged]", "n": 1.50 }`,
    ],
    ['the letter of an escape', 'name', raw`{"a":"x\name"}`, raw`{"a":"x\name"}`],
    ['cut short', 'hunter2hunter2', '{"a":"Use hunter2…","b":"hunt…"}', '{"a":"Use [purged]","b":"hunt…"}'],
    ['not at the end', 'hunter2hunter2', '{"a":"hunter2… or so"}', '{"a":"hunter2… or so"}'],
    [
      'a title that was made from it',
      'line one\nline two',
      raw`{"title":"See line one","a":"See line one\nline two","b":"line one"}`,
      '{"title":"See [purged]","a":"See [purged]","b":"line one"}',
    ],
    ['its first line elsewhere', '## Setup\nPASS=x', '{"title":"## Setup"}', '{"title":"## Setup"}'],
    ['a tab in a subject', 'Zq9a\ttab', 'Update Zq9a tab', 'Update [purged]'],
    ['two keys that would be one', 'k@x.t', '{"a":{"k@x.t":1,"[purged]":2}}', '{"a":{"k@x.t":1,"[purged]":2}}'],
    ['a number', '5550100', '{"a":[15550100]}', '{"a":["1[purged]"]}'],
    ['a key that is data', 'k@x.test', '{"a":{"k@x.test":1}}', '{"a":{"[purged]":1}}'],
    ['a broken line', 'Kim Lee', '{"a":1}\n{"a":"Kim Lee\n\n', '{"a":1}\n{"a":"[purged]\n\n'],
  ])('%s', (_, text, before, after) => expect(purge(text, before)).toBe(after));

  test("the ledger's own files stay", () => {
    expect(new Redaction(['version']).inFile(FORMAT_PATH, FORMAT_MARKER)).toBe(FORMAT_MARKER);
  });

  test('UTF-16', () => {
    const bytes = Buffer.from('\uFEFF{"a":"Kim Lee"}\r\n', 'utf16le');
    expect(String(new Redaction(['Kim Lee']).inLines(bytes))).toBe('{"a":"[purged]"}\n');
  });

  test.each([
    ['SL-00', 'an id'],
    ['2026-01', 'a time'],
    ['open', 'a status or a type'],
    ['title', "a field's name"],
    ['e":"Ta', 'JSON that spans several values'],
  ])('%s is refused, as part of %s', (text, obstacle) => {
    const line = '{"id":"SL-001","title":"Task","status":"open","created_at":"2026-01-01T00:00:00Z"}';
    const redaction = new Redaction([text]);
    expect([redaction.inLine(line), [...redaction.obstacles]]).toEqual([line, [obstacle]]);
  });

  test.each(['', 'abc', '-----', 'purge', 'a [purged] b'])('"%s" is no text to purge', (text) =>
    expect(faultOfText(text)).toBeDefined(),
  );

  test('a subject loses a first line only if a title did, and a message the whole text', () => {
    const redaction = new Redaction(['line one\nline two\n\nend']);
    const subject = commitMessage('Remember line one');
    expect(redaction.inMessage(commitMessage('See line one\nline two\n\nend'))).toBe(commitMessage('See [purged]'));
    expect(redaction.inMessage(subject)).toBe(subject);
    redaction.inLine(JSON.stringify({ title: 'line one', content: redaction.texts[0] }));
    expect(redaction.inMessage(subject)).toBe(commitMessage('Remember [purged]'));
  });

  test('a message keeps what it says to programs', () => {
    const message = '[skip ci] Do not skip it\n\nSource: not skip\n\nSource: snapshot\n';
    expect(new Redaction(['skip', 'snapshot']).inMessage(message)).toBe(message.replaceAll('not skip', 'not [purged]'));
  });
});

describe('checking', () => {
  test.each([
    ['Ask Kim Lee', 'Ask [purged]', ['Kim Lee']],
    ['a b a b', '[purged] [purged]', ['a b', 'a b']],
    ['abab', '[purged][purged]', ['ab', 'ab']],
    ['one and three', '[purged] and [purged]', ['one', 'three']],
    ['[purged] and three', '[purged] and [purged]', ['three']],
    ['same', 'same', []],
    ['Ask Kim', 'Tell [purged]', undefined],
    ['Ask ', 'Ask [purged]', undefined],
    ['Ask Kim', 'Ask', undefined],
  ])('%s, then %s', (before, after, parts) => expect(purgedParts(before, after)).toEqual(parts));

  test.each([
    '{"id":"[purged]","title":"One","labels":["a","b"],"status":"open"}',
    '{"id":"SL-1","title":"One","labels":["a","b"],"status":"[purged]"}',
    '{"id":"SL-1","[purged]":"One","labels":["a","b"],"status":"open"}',
    '{"id":"SL-1","title":"One","labels":["[purged]"],"status":"open"}',
    '{"id":"SL-1","title":"[purged]","status":"open"}',
    '{"id":"SL-1","title":"Two","labels":["a","[purged]"],"status":"open"}',
    '[purged]',
  ])('more than a text is gone from %s', (after) =>
    expect(compareLines('{"id":"SL-1","title":"One","labels":["a","b"],"status":"open"}', after)).toBeUndefined(),
  );

  test('texts that stood side by side are told apart only by one that is known', () => {
    const both = ['see Kim Lee hunter22', 'see [purged] [purged]'];
    expect(inferTexts([both])).toBeUndefined();
    expect(inferTexts([both], ['Kim Lee'])).toEqual(['Kim Lee', 'hunter22']);
    expect(inferTexts([both, ['pw hunter22', 'pw [purged]']])).toEqual(['hunter22', 'Kim Lee']);
  });

  test('the spellings of a text count as one', () => {
    const spellings = ['one "two…', 'one "two"\r\nthree', 'one "two"\nthree', raw`one \"two\"\nthree`];
    expect(inferTexts(spellings.map((text) => [text, '[purged]']))).toHaveLength(1);
  });

  test('a teammate learns from a purged line all that it takes to purge it alike', () => {
    const unit = fc.constantFrom(...Array.from('abn "\\/\né🔑<'));
    const secret = fc.string({ unit, minLength: 3, maxLength: 8 }).map((text) => `S${text}3`);
    const around = fc.array(fc.string({ unit, maxLength: 6 }), { minLength: 2, maxLength: 4 });
    const law = fc.property(secret, around, fc.boolean(), (text, pieces, isAscii) => {
      const plain = JSON.stringify({ id: 'x', notes: pieces.join(text) });
      const escape = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
      const line = isAscii ? plain.replace(/[^ -~]|[<S]/g, escape) : plain;
      const purged = purge(text, line);
      expect(JSON.parse(purged).notes).toBe(pieces.join('[purged]'));
      expect(inferTexts(compareLines(line, purged))).toEqual([text]);
    });
    fc.assert(law, { seed: 22, numRuns: 150 });
  });
});

test.each([
  ['Kim Lee', '[purged]'],
  ['(Kim Lee), Kim Leeds, Kim Le', '([purged]), [purged]ds, Kim Le'],
  ['Kim Lee SmithKim Lee', '[purged][purged]'],
  ['kim lee', 'kim lee'],
])('by the fingerprints of purged texts, %s becomes %s', (text, result) =>
  expect(withoutFingerprinted(text, new Set(['Kim Lee', 'Kim Lee Smith'].map(fingerprintOf)))).toBe(result),
);

test('lines are purged alike after more of them than are remembered', () => {
  const redaction = new Redaction(['Kim Lee']);
  for (const letter of 'abca') {
    const filler = letter.repeat(3 * 2 ** 20);
    expect(String(redaction.inLines(Buffer.from(`Kim Lee ${filler}`))) === `[purged] ${filler}`).toBe(true);
  }
});
