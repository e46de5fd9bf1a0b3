import { expect, test } from 'vitest';
import { solo } from '../../support/sandbox.js';

const MOVE = `
pour = true
vars.town.description = "Where to"

[[steps]]
id = "book"
title = "Book a van to {{town}}"
type = "chore"
acceptance = ["Paid", "Confirmed"]
retry = { max_attempts = 2 }

[[steps]]
id = "pack"
title = "Pack"
needs = ["book"]
children = [{ id = "books", title = "${'Books '.repeat(40)}" }]
`;

test('a formula from elsewhere is previewed, asks for its variable, and pours with one warning', () => {
  const place = solo([]);
  place.write('.beads/formulas/move.formula.toml', MOVE);
  expect(place.sl('pour move --dry-run').stdout).toMatch(/Book a van to \{\{town\}\}\n└─ pack .*\n {3}└─ books/);
  expect(place.error('pour move --spec 001-a').hint).toContain('--var town=VALUE (Where to)');
  const { stdout, stderr } = place.sl('pour move --spec 001-a --var town=York --json');
  expect(stderr.match(/no effect here.*/g)).toEqual([expect.stringContaining('pour, steps.retry')]);
  const [book, pack, books] = JSON.parse(stdout).steps;
  expect([book, pack, books]).toMatchObject([
    { issue_type: 'task', formula: { type: 'chore' }, acceptance_criteria: 'Paid\nConfirmed' },
    { issue_type: 'epic', blocked_by: [book.id] },
    { parentId: pack.id, blocked_by: [book.id], description: 'Books '.repeat(40) },
  ]);
  expect(place.json('doctor').ok).toBe(true);
});
