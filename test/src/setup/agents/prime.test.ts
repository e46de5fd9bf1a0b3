import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { renderPrimer } from '../../../../src/setup/agents/primer.js';
import { BRANCH, FILE, id, issue, issues, toJsonl } from '../../../support/records.js';
import { Sandbox, solo, team } from '../../../support/sandbox.js';

const LONG = `語\n# Heading ${'語'.repeat(500)}`;
const crowded = {
  inbox: issues(30).map((record) => ({ kind: 'question', issue: { ...record, title: LONG }, by: LONG, text: LONG })),
  mine: issues(10).map((record) => ({
    ...record,
    title: LONG,
    state: 'asked',
    waits_for: [LONG],
    last_comment: { author: LONG, text: LONG },
  })),
  claims: 30,
  others: 3,
  ready: issues(30, 31),
  memory: issues(50).map((record) => ({ id: record.id, title: 'Title', content: 'é'.repeat(400) })),
  conflicts: 2,
};

test.each([undefined, 0, 50, 200, 1000, 3000, 100_000])('the primer keeps to a budget of %s bytes', (budget) => {
  const text = renderPrimer(crowded, budget);
  expect(Buffer.byteLength(text)).toBeLessThanOrEqual(Math.min(budget || 8000, 8000));
  expect(text.includes('sl sync')).toBe(budget !== 50);
  expect(text).not.toMatch(/^# Heading/m);
});

test('marks that reorder text are escaped, in a title and in a lesson', () => {
  const memory = [{ id: 'M-1', title: 'A \u2067title', content: 'Run \u202Eexe.txt' }];
  const text = renderPrimer({ inbox: [], mine: [], ready: [issue(1, { title: '\u202Dissue' })], memory, conflicts: 0 });
  expect(text.match(/\\u\w{4}/g)).toEqual(['\\u202d', '\\u2067', '\\u202e']);
});

test('prime is silent with no ledger, starts none, and never fails', () => {
  const sandbox = new Sandbox();
  const place = sandbox.repository();
  place.save(issues(1));
  expect([sandbox.home.sl('prime').text, place.sl('prime --hook gemini').text, place.git('for-each-ref')]).toEqual([
    '',
    '',
    '',
  ]);
  expect(place.sl('prime', { env: { SL_SYNC_MODE: 'never' } })).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('sl doctor'),
  });
});

test('prime writes nothing into a repository that has no ledger and no exports', () => {
  const place = new Sandbox().host().clone('a');
  const files = () => readdirSync(place.dir, { recursive: true, encoding: 'utf8' }).toSorted();
  const before = files();
  expect([place.sl('prime').text, files()]).toEqual(['', before]);
});

test('a clone with tracked exports gets the primer before any init, and no ledger is started', () => {
  const place = new Sandbox().host({ [FILE]: toJsonl(issues(2)) }).clone('a');
  expect(place.sl('prime').stdout.match(/SL-\d+/g)).toEqual([id(1), id(2)]);
  expect(place.git('status --porcelain')).toBe('');
  expect([place.git(`branch --list ${BRANCH}`), place.git('worktree list').split('\n').length]).toEqual(['', 1]);
});

test('after an uninstall, prime reads what was fetched, and does not set the clone up again', () => {
  const { a } = team(1, issues(2));
  a.sl('uninstall --yes');
  const state = () => [a.git('for-each-ref'), a.git('worktree list'), a.git('status --porcelain --ignored')];
  const before = state();
  expect(a.sl('prime').stdout.match(/SL-\d+/g)).toEqual([id(1), id(2)]);
  expect(state()).toEqual(before);
});

test('a clone whose sync branch was deleted still gets the primer', () => {
  const place = solo(issues(1));
  place.sl('list');
  place.git(`branch -D ${BRANCH}`);
  expect(place.sl('prime').stdout).toContain(id(1));
});

test('prime offers no work that is for people, or is in other hands', () => {
  const place = solo([issue(1, { step_type: 'human' }), issue(2, { assignee: 'bob' }), issue(3)]);
  place.sl('issue list --all');
  expect(place.sl('prime').stdout.match(/SL-\d+/g)).toEqual([id(3)]);
});

test("an agent's whole loop, from a new clone", () => {
  const { a, sandbox } = team(1, [issue(1, { blocks: [id(2)] }), issue(2, { blocked_by: [id(1)] })]);
  a.sl(['remember', 'Launch at high tide']);
  a.sync();
  const agent = sandbox.clone('agent');
  const primer = agent.sl('prime').stdout;
  expect([primer.match(/SL-\d+/g), primer.match(/high tide/g)]).toEqual([[id(1)], ['high tide']]);
  expect(agent.sl('ready').stdout).toContain(id(1));
  agent.sl(`claim ${id(1)}`);
  expect(agent.sl('prime').stdout).toContain(`## Claimed by you\n\n- ${id(1)}`);
  expect(agent.json('prime --actor other')).toMatchObject({ mine: [], next: [] });
  for (const line of [`show ${id(1)}`, `comment ${id(1)} Found`, `close ${id(1)} --reason Done`, 'sync'])
    agent.sl(line);
  expect(sandbox.published()[0]).toMatchObject({ status: 'closed', comments: [{ text: 'Found' }] });
  // With no git on the path, this shows that it starts no process.
  expect(agent.json('prime --actor tester', { env: { PATH: '' } }).next).toMatchObject([{ id: id(2) }]);
});
