import { expect, test } from 'vitest';
import { id, issue } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

test('--fix completes a link, but makes no blocker of the half that the Go program leaves of "related"', () => {
  const place = solo([issue(1, { blocks: [id(2)] }), issue(2, { blocks: [id(1)], related: [id(3)] }), issue(3)]);
  place.sync();
  place.edit(1, { blocks: undefined });
  place.sl('doctor --fix');
  expect(place.records().filter((record) => record.blocked_by)).toEqual([]);
  expect(place.record(3).related).toEqual([id(2)]);
  place.sl(`issue unlink ${id(2)} blocks ${id(1)}`);
  expect(place.record(2).blocks).toBeUndefined();
});
