import { expect, test } from 'vitest';
import { cellsOf, keyOf, toLines } from '../../bench/simulation/cells.js';
import { Model } from '../../bench/simulation/model.js';
import { FILE, id, issue, toJsonl } from '../support/records.js';

const KEY = keyOf(issue(1));
const CONFLICT = { id: 'C-1', record_id: id(1), field: 'priority', ours: 0, theirs: 3 };
const shown = (priority, conflicts = []) => ({
  lines: toLines([[FILE, toJsonl(priority === undefined ? [] : [issue(1, { priority })])]]),
  conflicts,
});

/** Each list is one writer's priorities in turn, from 2. Returns the values that were lost silently. */
function lost(writers, stands, { conflicts = [], said = '' } = {}) {
  const [model, known] = [new Model(), new Set()];
  model.learnIds(shown(2).lines);
  for (const priorities of writers) {
    const past = [];
    for (const [index, priority] of priorities.entries()) {
      const [before, after] = [priorities[index - 1] ?? 2, priority].map((value) => issue(1, { priority: value }));
      past.push(...model.write(KEY, cellsOf(before), cellsOf(after), past));
    }
    for (const write of past) known.add(Object.assign(write, { isOwed: true }));
  }
  const observation = { before: shown(2), after: shown(stands, conflicts), said };
  return model.judge(known, observation).map(({ value }) => Number(value));
}

test.each([
  ['a write that stands', [[0]], 0, {}, []],
  ['a write that was replaced by someone who saw it', [[0, 3]], 3, {}, []],
  ['a write that is dropped', [[0]], 2, {}, [0]],
  ['a write that is replaced unseen', [[0], [3]], 3, {}, [0]],
  ['a value typed back and undone', [[0, 2]], 0, {}, [2]],
  ['a record that is gone', [[0]], undefined, {}, [0]],
  ['a loser in a conflict', [[0], [3]], 3, { conflicts: [CONFLICT] }, []],
  ['a loser, with a conflict over another field', [[0], [3]], 3, { conflicts: [{ ...CONFLICT, field: 'title' }] }, [0]],
  ['a loser that a notice names', [[0], [3]], 3, { said: `${id(1)} stays` }, []],
  ['a loser, with a notice of another record', [[0], [3]], 3, { said: `${id(2)} stays` }, [0]],
])('the model and %s', (_, writers, stands, told, expected) => expect(lost(writers, stands, told)).toEqual(expected));
