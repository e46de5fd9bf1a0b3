import { expect, test } from 'vitest';
import { id, issue, time } from '../../support/records.js';
import { syncAll, team } from '../../support/sandbox.js';

test('lines that both clones took in from one file come once, before what each added', () => {
  const { sandbox, a, b } = team(2, [issue(1, { notes: 'start' })]);
  for (const [name, clone] of Object.entries({ a, b })) {
    clone.save([issue(1, { notes: 'start\nshared', updated_at: time(9) })]);
    clone.sl(`issue update ${id(1)} --append-notes ${name}`);
  }
  syncAll(a, b);
  expect(sandbox.published()[0].notes).toBe('start\nshared\na\nb');
});
