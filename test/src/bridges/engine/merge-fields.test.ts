import { expect, test } from 'vitest';
import { newLink } from '../../../../src/bridges/engine/link-store.js';
import { BLANK } from '../../../../src/bridges/engine/fields.js';
import { mergeFields } from '../../../../src/bridges/engine/merge-fields.js';
import { recoverSent } from '../../../../src/bridges/engine/read-back.js';

const isEcho = (_field, sent, read) => String(sent).replaceAll('-', '*') === String(read);
const withField = (field, value) => ({ ...BLANK, title: 'Title', [field]: value });

test.each([
  // field, what we sent, what it kept, ours now, theirs now, the result, conflicts
  ['priority', 5, 4, 5, 4, 5, 0],
  ['priority', 5, 4, 5, 1, 1, 0],
  ['priority', 2, 2, 0, 1, 1, 1],
  ['labels', ['a', 'b'], ['a'], ['a', 'b'], ['a', 'c'], ['a', 'b', 'c'], 0],
  ['labels', ['Bug'], ['bug'], ['Bug'], [], [], 0],
  ['labels', [], [], ['New'], ['new'], ['New'], 0],
  ['description', '- a\n\nb', '* a\n\nb', '- A\n\nb', '* a\n\nB', '- A\n\nB', 0],
  ['description', '<!-- x -->\n\na\n\nb', 'a\n\nb', '<!-- x -->\n\na\n\nb', 'a\n\nB', '<!-- x -->\n\na\n\nB', 0],
  ['description', '- a', '* a', '- a\n- b', '* a\n* b', '- a\n- b', 0],
])('%s: sent %j, kept %j, ours %j and theirs %j give %j', (field, here, there, ours, theirs, expected, conflicts) => {
  const base = { here: withField(field, here), there: withField(field, there), refused: {} };
  const result = mergeFields(base, withField(field, ours), { [field]: theirs }, { strategy: 'theirs', age: 0, isEcho });
  expect([result.merged[field], result.conflicts.length]).toEqual([expected, conflicts]);
});

test.each([
  ['arrived', '* new', '- new', '* new'],
  ['never arrived', 'old', 'old', 'old'],
  ["met somebody's edit", 'other', 'old', 'old'],
])('the base after a write with no answer that %s', (_, read, here, there) => {
  const base = withField('description', 'old');
  const link = {
    ...newLink('SL-1', { id: '1', ref: '1', url: '' }),
    here: base,
    there: base,
    sending: { description: '- new' },
  };
  const settled = recoverSent(link, { description: read }, isEcho);
  expect([settled.here.description, settled.there.description, settled.sending]).toEqual([here, there, undefined]);
});
