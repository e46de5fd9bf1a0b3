import { expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { id } from '../../support/records.js';
import { team } from '../../support/sandbox.js';

test('hints lead to an open conflict, and a resolved one is shown as resolved', async () => {
  const { sandbox, a, b } = team();
  const [ann, bob] = [await openIn(sandbox, a, { actor: 'ann' }), await openIn(sandbox, b, { actor: 'bob' })];
  await ann.issues.update(id(1), { priority: 0 });
  await bob.issues.update(id(1), { priority: 1 });
  for (const ledger of [ann, bob]) await ledger.sync();

  const commands = [...b.sl(`show ${id(1)}`).stdout.matchAll(/`sl (.*?)`/g)].map(([, command]) => command);
  expect(commands.map((command) => b.sl(command).stdout)).toEqual([expect.stringContaining('Decide with')]);

  await bob.conflicts.resolve('all', 'keep');
  await bob.sync();
  expect(a.sl('sync').stdout).toContain("kept bob's 1 over ann's 0 (resolved by bob)");
  expect(a.sl('conflicts --all').stdout).toMatch(/Resolved by bob\.\n$/);
});
