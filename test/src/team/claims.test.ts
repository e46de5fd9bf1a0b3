import { expect, test } from 'vitest';
import { listen } from '../../support/library.js';
import { id, idsOf, issue, issues as someIssues, time } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

/** Makes a lease end, as time would. */
function age(place, number) {
  place.edit(number, { active_claim: { ...place.record(number).active_claim, at: time(0) }, lease_renewed_at: null });
}

test('worktrees that share a name keep their claims apart, and no path or host is stored', () => {
  const { sandbox, a } = team(1);
  a.git('worktree add -q ../two -b topic');
  const two = sandbox.home.at('two');
  a.sl(`claim ${id(1)}`);
  const claim = two.json('claim').active_claim;
  expect(claim).toEqual({
    by: 'tester',
    at: expect.any(String),
    checkout: { id: expect.stringMatching(/^[\da-f]{12}$/), folder: 'two', branch: 'topic' },
  });
  const { claims, other_claims: others } = a.json('status');
  expect([idsOf(claims), others]).toMatchObject([[id(1)], [{ id: id(2), folder: 'two', since: claim.at }]]);
  expect(a.sl('prime').stdout).toMatch(
    /Claimed by you\n\n- SL-000001[^\n]*\n\nHeld by others, or in other checkouts: 1/,
  );
  expect(a.error(`claim ${id(2)}`).message).toContain('tester (in two, on topic)');
  expect(a.error(`claim ${id(2)} --renew --for 1h`).code).toBe('ALREADY_CLAIMED');
  expect(a.sl(`release ${id(2)}`).stderr).toContain('(in two, on topic)');
  expect(a.record(2)).not.toHaveProperty('active_claim');
});

test("only the holder's writes renew a lease, and the setting gives the default", async () => {
  const place = solo();
  place.sl('config set claim.lease 2h');
  const [ann, bob] = [await listen(place), await listen(place, 'bob')];
  expect((await ann.issues.claim(id(1))).active_claim.lease_seconds).toBe(7200);
  age(place, 1);
  await bob.issues.comment(id(1), 'Still on it?');
  expect((await bob.issues.overview()).ready).toBe(3);
  await ann.issues.update(id(1), { priority: 1 });
  expect((await bob.issues.overview()).ready).toBe(2);
  expect((await ann.issues.claim(undefined, { renew: true, for: '90s' })).active_claim.lease_seconds).toBe(90);
  await expect(bob.issues.claim(id(1), { renew: true })).rejects.toMatchObject({ code: 'ALREADY_CLAIMED' });
  await expect(bob.issues.claim(id(2), { renew: true })).rejects.toMatchObject({ code: 'RULE_BROKEN' });
  for (const span of ['0s', '5', 'soon', '99999w'])
    await expect(bob.issues.claim(id(2), { for: span })).rejects.toMatchObject({ code: 'INVALID_INPUT' });
});

test('a late holder is stopped at every way of ending the work, even before they have synced', () => {
  const { sandbox, a, b } = team(2, someIssues(1));
  a.sl(`claim ${id(1)} --for 1h --actor ann`);
  age(a, 1);
  syncAll(a, b);
  expect(b.sl('ready').stdout).toContain('[lease ended]');
  expect(b.json('inbox')).toMatchObject([{ kind: 'expired', by: 'ann' }]);
  expect(b.json('claim --actor bob').comments).toMatchObject([
    { author: 'bob', text: expect.stringContaining('ann (in clone0') },
  ]);
  b.sl(`release ${id(1)} --actor bob`);
  b.sl('claim --actor bob');
  for (const line of [
    'update ID --status closed',
    'update ID --status open',
    'close ID',
    'release ID',
    'claim ID --renew',
  ])
    expect([line, a.error(`${line.replace('ID', id(1))} --actor ann`).code]).toEqual([line, 'ALREADY_CLAIMED']);
  expect(sandbox.published()[0]).toMatchObject({ status: 'in_progress', assignee: 'bob' });
  expect(a.json(`close ${id(1)} --force --actor ann`).status).toBe('closed');
});

test('a holder whose lease ended closes the issue if nobody took it, which takes the remote to know', () => {
  const { sandbox, a } = team(1);
  a.sl(`claim ${id(1)} --for 1h`);
  a.sl(`claim ${id(2)} --for 1h`);
  age(a, 1);
  a.git('remote set-url origin /nowhere');
  expect(a.sl(`comment ${id(1)} Back`).stderr).toContain('--renew');
  expect(a.error(`close ${id(1)}`).code).toBe('ALREADY_CLAIMED');
  expect(a.sl(`close ${id(2)}`).stderr).toContain('saved here, but not published');
  a.git(`remote set-url origin ${sandbox.remote.dir}`);
  a.sl(`close ${id(1)}`);
  expect(sandbox.published().map(({ status }) => status)).toEqual(['closed', 'closed', 'open']);
  expect(sandbox.published()[0]).not.toHaveProperty('active_claim');
});

test('the history and a sync put claims and questions in words', () => {
  const { a, b } = team();
  a.sl(`claim ${id(1)} --for 2h`);
  a.sl(`ask ${id(1)} Oak?`);
  expect(b.sl('sync').stdout).toContain('tester: status open → in_progress, assignee tester, asked\n');
  expect(b.sl(`log ${id(1)}`).stdout).toContain('active_claim: (none) → "tester, clone0, lease 2h"');
});

test('claim and show print the lessons that fit, and no others', () => {
  const place = solo([issue(1, { title: 'Rotate the webhook keys' })]);
  for (const lesson of ['Webhook keys must overlap for a day', 'The galley stove smokes'])
    place.sl(['remember', lesson]);
  for (const verb of ['claim', 'show'])
    expect(place.sl(`${verb} ${id(1)}`).stdout).toMatch(/\n\nLessons that fit\n- M-\w+ +[\d-]+ +Webhook keys[^\n]*\n$/);
});

test('a hand-over leaves its note, and the next holder reads it first', async () => {
  const place = solo();
  const [ann, bob] = [await listen(place), await listen(place, 'bob')];
  await ann.issues.claim(id(1));
  await ann.issues.release([id(1)], { comment: 'The parser is done' });
  await bob.issues.claim(id(1));
  expect(place.sl('status').stdout).toMatch(
    /Held by others\n.*\n +bob in solo, claimed \d+s ago\n +ann, \d+s ago: The parser/,
  );
  await bob.issues.link(id(2), 'blocks', id(1));
  expect(await bob.ledger.prime()).toContain(
    `  It is blocked by ${id(2)}.\n  Last comment: "The parser is done" (ann)`,
  );
});

test('what waited for a duplicate waits for the issue that stays', async () => {
  const done = { items: [{ item: 'Tests', checked: false }] };
  const place = solo([
    issue(1, { blocks: [id(3), id(4)], definition_of_done: done }),
    issue(2, { blocked_by: [id(4)] }),
    issue(3, { blocked_by: [id(1)] }),
    issue(4, { blocked_by: [id(1)], blocks: [id(2)] }),
  ]);
  const { issues, heard } = await listen(place);
  await expect(issues.close([id(1)], { duplicateOf: id(1) })).rejects.toThrow('of itself');
  const [closed] = await issues.close([id(1)], { duplicateOf: id(2) });
  expect(closed).toMatchObject({ duplicate_of: id(2), close_reason: `Duplicate of ${id(2)}` });
  expect([3, 4].map((number) => place.record(number).blocked_by)).toEqual([[id(1), id(2)], [id(1)]]);
  expect(heard()).toContain(`It can't wait for ${id(2)}`);
  await expect(issues.close([id(2)], { duplicateOf: id(1) })).rejects.toThrow('of itself');
  expect((await issues.reopen([id(1)]))[0]).not.toHaveProperty('duplicate_of');
});
