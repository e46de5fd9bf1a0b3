import { expect, test } from 'vitest';
import { id, idsOf, issue, issues, time } from '../../../support/records.js';
import { solo, syncAll, team } from '../../../support/sandbox.js';

test("a digest is Markdown of the period's work, by spec", () => {
  const place = solo([issue(1, { title: '<b> [x](y) `a[0]`' }), issue(2, { status: 'closed', closed_at: time(1) })]);
  expect(place.sl('digest').stdout).toBe('Nothing to report since yesterday.\n');
  place.sl(`close ${id(1)} --actor kim`);
  place.sl('create Raft --spec 002-raft --actor lee');
  expect(place.sl('digest --since 1h30m --spec 001-demo').stdout).toBe(
    `# Since 1h30m ago\n\n## Closed (1)\n\n- ${id(1)} \\<b> \\[x\\](y) \`a[0]\` (kim)\n`,
  );
  expect(place.json('digest').created).toMatchObject([{ title: 'Raft', by: 'lee' }]);
  expect(place.error('digest --since soon').message).toContain('no commit, tag or date');
  expect(place.error('digest --since 3d21456d').message).toContain('3d21456d');
});

test('since a tag, it has what the tagged state lacks, though that was done earlier and offline', () => {
  const { a, b } = team(2, issues(3));
  b.sl(`close ${id(2)}`);
  for (const line of [`close ${id(1)}`, 'tag v1']) a.sl(line);
  a.save(
    [issue(9, { status: 'closed', closed_at: time(1), spec_context: '002-old' })],
    'specledger/002-old/issues.jsonl',
  );
  syncAll(a, b);
  const { closed, created } = b.json('digest --since v1');
  expect([idsOf(closed), created]).toEqual([[id(2)], []]);
});

test('an empty ledger has an empty digest', () => {
  expect(solo([]).json('digest')).toEqual({ closed: [], started: [], created: [], in_review: [], asked: [] });
});
