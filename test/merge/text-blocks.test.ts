import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { merge } from '../support/merge.js';
import { issue, time } from '../support/records.js';

const RUNS = { seed: 11, numRuns: Number(process.env.FUZZ_RUNS ?? 500) };
const version = (notes, second) => [issue(1, { notes, updated_at: time(second) })];

/** Theirs is the later edit, unless `isOursLater`. */
function mergeNotes(base, ours, theirs, isOursLater = false) {
  const { records, conflicts } = merge(version(base, 0), version(ours, isOursLater ? 3 : 1), version(theirs, 2));
  expect(conflicts).toEqual([]);
  return records[0].notes;
}

// A slash stands for a line break.
test.each([
  ['the same last line', 'n', 'n/a/failed', 'n/b/failed', 'n/a/failed/b/failed'],
  ['the same first line', 'n', 'n/log/a', 'n/log/b', 'n/log/a/log/b'],
  ['an empty base', '', 'log/a/end', 'log/b/end', 'log/a/end/log/b/end'],
  ['blank separators', 'n', 'n//a/end', 'n//b/end', 'n//a/end//b/end'],
  ['a final newline that both dropped', 'n/', 'n/a/end', 'n/b/end', 'n/a/end/b/end'],
  ['a final newline that both kept', 'n/', 'n/a/end/', 'n/b/end/', 'n/a/end/b/end/'],
  ['a blank line that both filled', 'n//z', 'n/a/end/z', 'n/b/end/z', 'n/a/end/b/end/z'],
  ['lines that the base has too', 'log/n', 'log/a/log/n', 'log/b/log/n', 'log/a/log/b/log/n'],
  ['a block scattered through the other', 'n', 'n/a/no', 'n/a/yes/b/no', 'n/a/no/a/yes/b/no'],
  ['the same rewrite before them', 'n', 'N/log/a/end', 'N/log/b/end', 'N/log/a/end/log/b/end'],
  ['edits elsewhere', 'p/q/r/end', 'P/q/r/end/a/end', 'p/Q/r/end/b/end', 'P/Q/r/end/a/end/b/end'],
  ['a blank line inside', 'p/q//r/s', 'P/q/a//b//r/S', 'P/q/c//d//r/S', 'P/q/a//b/c//d//r/S'],
  ['the same block', 'p/q', 'P/q/a/end', 'p/q/a/end', 'P/q/a/end'],
  ['a block inside the other', 'p/q', 'P/q/a/end', 'p/q/b/a/end/c', 'P/q/b/a/end/c'],
  ['the same block, set apart differently', 'n', 'n//a/end', 'n/a/end/b', 'n/a/end/b'],
])('added blocks with %s', (_, ...texts) => {
  const [base, ours, theirs, expected] = texts.map((text) => text.replaceAll('/', '\n'));
  expect(mergeNotes(base, ours, theirs)).toBe(expected);
  expect([mergeNotes(base, ours, expected), mergeNotes(base, expected, theirs)]).toEqual([expected, expected]);
});

test('the blocks of three clones each stay whole and once, in any order of merging', () => {
  const common = fc.array(fc.constantFrom('log', 'failed', ''), { maxLength: 3 });
  const three = fc.array(fc.tuple(common, common), { minLength: 3, maxLength: 3 });
  const property = fc.property(common, common, three, fc.boolean(), fc.boolean(), (head, tail, ends, ...later) => {
    const text = (block) => [...head, ...block, ...tail, 'end'].join('\n');
    const blocks = ends.map(([first, last], clone) => [...first, `host ${clone}`, ...last]);
    const [base, a, b, c] = [[], ...blocks].map(text);
    const two = mergeNotes(base, b, a, later[0]);
    const inTurn = mergeNotes(base, c, two, later[1]);
    const afterRace = mergeNotes(a, two, mergeNotes(base, c, a, later[1]));
    for (const merged of [inTurn, afterRace]) {
      for (const block of blocks) expect(merged).toContain(block.join('\n'));
      expect(merged.match(/host/g)).toHaveLength(3);
    }
    for (const side of [c, two]) expect(mergeNotes(base, side, inTurn)).toBe(inTurn);
  });
  fc.assert(property, RUNS);
});
