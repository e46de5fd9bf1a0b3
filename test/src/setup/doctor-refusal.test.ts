import { expect, test } from 'vitest';
import { id } from '../../support/records.js';
import { team } from '../../support/sandbox.js';

test('doctor names the last refused push, also offline, until a sync succeeds', () => {
  const { sandbox, a } = team(1);
  sandbox.remote.script('hooks/pre-receive', 'echo "Commits need a ticket number" >&2; exit 1');
  a.sl(`issue update ${id(1)} -p 0`);
  a.sl('sync', { exit: 5 });
  for (const command of ['doctor', 'doctor --offline'])
    expect(a.sl(command, { exit: 1 }).stdout).toMatch(/origin refused the last push[^]*need a ticket number/);
  sandbox.remote.remove('hooks/pre-receive');
  a.sync();
  expect(a.json('doctor').ok).toBe(true);
});
