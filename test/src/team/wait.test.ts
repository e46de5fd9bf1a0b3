import * as fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { listen, openIn } from '../../support/library.js';
import { id, issue } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';

const chain = [issue(1, { assignee: 'bob', blocks: [id(2)] }), issue(2, { blocked_by: [id(1)] })];
// So long that only a write in this clone can end the wait in time.
const NEVER = { interval: 3600 };
const until = (heard, text) => vi.waitUntil(() => heard().includes(text), { timeout: 30_000 });

test('a write in this clone wakes a claim that waits', async () => {
  const place = solo(chain);
  const { ledger, heard } = await listen(place);
  const claiming = ledger.team.claimWhenReady({ ...NEVER, for: '1h' });
  await until(heard, 'Waiting for work');
  place.sl(`close ${id(1)}`);
  expect(await claiming).toMatchObject({ id: id(2), assignee: 'ann', active_claim: { lease_seconds: 3600 } });
});

test('a wait ends with an answer that came before it, but not with one to a later question', async () => {
  const place = solo(chain);
  const [ann, bob] = [await listen(place), await listen(place, 'bob')];
  await ann.ledger.team.ask(id(2), 'Oak?');
  await bob.ledger.team.answer(id(2), 'Oak');
  expect(place.sl(`wait ${id(2)} --actor ann`).stdout).toContain('bob: Oak');

  const waiting = ann.ledger.team.wait([id(1)], NEVER);
  await until(ann.heard, `Waiting for ${id(1)}`);
  await bob.ledger.team.ask(id(1), 'Pine?');
  await ann.ledger.team.answer(id(1), 'Pine');
  await bob.issues.close([id(1)]);
  expect(await waiting).toMatchObject([{ status: 'closed' }]);
});

test('a wait that can never end well is refused, and one that takes too long or is stopped says so', async () => {
  const place = solo([...chain, issue(3, { status: 'closed' }), issue(4)]);
  const { ledger, issues } = await listen(place);
  await issues.claim(id(4));
  const codeOf = (promise) => promise.catch(({ code }) => code);
  expect(await codeOf(ledger.team.wait(['SL-nosuch']))).toBe('NOT_FOUND');
  expect(await codeOf(ledger.team.wait([id(1)], { timeout: 'long' }))).toBe('INVALID_INPUT');
  expect(await codeOf(ledger.team.wait([id(1)], { signal: AbortSignal.abort() }))).toBe('TIMED_OUT');
  expect(await codeOf(ledger.team.claimWhenReady({ id: id(3) }))).toBe('RULE_BROKEN');
  expect(await codeOf(ledger.team.claimWhenReady({ id: id(4) }))).toBe('ALREADY_CLAIMED');
  expect(await codeOf(ledger.team.claimWhenReady({ type: 'bog' }))).toBe('INVALID_INPUT');
  expect(place.error(`claim ${id(2)} --wait --timeout 0s`).code).toBe('TIMED_OUT');
  expect(place.error('claim --timeout 1s', 2).hint).toContain('--wait');
});

test('a claim outlasts a remote that is down, and fetches the code that work in review waits for', async () => {
  const { sandbox, a, b } = team(2, chain);
  sandbox.remote.remove('hooks/update');
  a.git('switch -qc topic');
  a.write('new.txt', 'new\n');
  for (const line of ['add -A', 'commit -qm Work']) a.git(line);
  a.sl(`submit ${id(1)} --actor bob`);
  a.git('push -q origin topic:main');
  const away = `${sandbox.remote.dir}.away`;
  fs.renameSync(sandbox.remote.dir, away);
  const { ledger, heard } = await listen(b);
  const claiming = ledger.team.claimWhenReady({ interval: 1 });
  await until(heard, 'Trying again');
  fs.renameSync(away, sandbox.remote.dir);
  expect((await claiming).id).toBe(id(2));
  expect(sandbox.published().map(({ status }) => status)).toEqual(['closed', 'in_progress']);
});

test('a push that hangs does not outlast the time limit of a wait', async () => {
  const { sandbox, a } = team(1);
  sandbox.remote.script('hooks/pre-receive', 'sleep 600');
  const { ledger } = await listen(a);
  const settings = { 'sync.timeout': 600 };
  const patient = await openIn(sandbox, a, { settings });
  await expect(patient.team.claimWhenReady({ timeout: '1s' })).rejects.toMatchObject({ code: 'TIMED_OUT' });
  expect(await ledger.issues.list({ status: 'in_progress' })).toEqual([]);
});
