import { expect, test } from 'vitest';
import { listen } from '../../support/library.js';
import { BRANCH, id, idsOf, issue } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

const [OLD, NEW, NEWER] = [3000, 4000, 5000].map((port) => `The test server listens on port ${port}`);

async function open() {
  const place = solo([]);
  const { ledger, heard } = await listen(place);
  const live = async () => (await ledger.memory.list()).map(({ content }) => content);
  return { place, memory: ledger.memory, heard, live, commits: () => Number(place.git(`rev-list --count ${BRANCH}`)) };
}

test("a correction is one commit, and takes the old lesson's standing, tags and branch", async () => {
  const { place, memory, heard, live, commits } = await open();
  place.git('checkout -qb 010-login');
  const scores = { recurrence: 9, impact: 8, specificity: 10 };
  const [old] = await memory.add([{ content: OLD, ...scores, title: 'Port 3000', tags: ['net'], scope: 'feature' }]);
  await memory.demote(old.id);
  place.git('checkout -qb other');
  const before = commits();
  const entry = await memory.remember(NEW, { replaces: old.id.slice(0, 8) });
  expect(entry).toMatchObject({ title: NEW, score: 9, status: 'observed', tags: ['net'], scope: 'feature' });
  expect([entry.branch, entry.branches]).toEqual(['010-login', ['010-login']]);
  expect(heard()).toMatch(/^Retired [^\n]*3000 $/);
  await memory.remember(NEW, { replaces: old.id });
  expect([commits() - before, await live()]).toEqual([1, [NEW]]);
  const told = await memory.remember(NEWER, { replaces: entry.id, tags: ['ci'], scope: 'project' });
  expect(told).toMatchObject({ tags: ['ci'], scope: 'project', score: 9 });
});

test('a correction may go back to an earlier text, or change only the case', async () => {
  const { memory, live } = await open();
  const first = await memory.remember(OLD);
  const second = await memory.remember(NEW, { replaces: first.id });
  await memory.remember(OLD, { replaces: second.id });
  expect(await live()).toEqual([OLD]);
  await memory.remember(OLD.toUpperCase(), { replaces: first.id });
  expect(await live()).toEqual([OLD.toUpperCase()]);
});

test('a refused correction stores nothing, and names the newest successor', async () => {
  const { memory, heard, live } = await open();
  const first = await memory.remember(OLD);
  const second = await memory.remember(NEW, { replaces: first.id });
  const third = await memory.remember(NEWER, { replaces: second.id });
  for (const [content, replaces, error] of [
    ['Other', first.id, { code: 'RULE_BROKEN', message: expect.stringContaining(`${third.id}: ${NEWER}`) }],
    ['Other', 'M-nothing', { code: 'NOT_FOUND' }],
    ['Other', '', { code: 'NOT_FOUND' }],
    [' ', third.id, { code: 'INVALID_INPUT' }],
    ['password=hunter2hunter2', third.id, { code: 'RULE_BROKEN' }],
  ])
    await expect(memory.remember(content, { replaces })).rejects.toMatchObject(error);
  expect(await live()).toEqual([NEWER]);
  await memory.remember(`${OLD} $PORT`);
  expect(heard()).toContain(`remember --replaces ${third.id}\``);
});

test('the library gives the lessons that fit an issue, also from the saved index of a large memory', async () => {
  const { ledger } = await listen(solo([issue(1, { title: 'Restart the server' })]));
  const scores = { recurrence: 7, impact: 7, specificity: 7 };
  const fillers = Array.from({ length: 40 }, (_, n) => ({ content: `${n} ${'café '.repeat(8 * n)}`, ...scores }));
  const old = (await ledger.memory.add([...fillers, { content: OLD, ...scores }])).at(-1);
  const fitting = async () => idsOf(await ledger.memory.fitting([id(1)]));
  expect([await fitting(), await fitting()]).toEqual([[old.id], [old.id]]);
  const entry = await ledger.memory.remember(NEW, { replaces: old.id });
  expect(await ledger.memory.fitting([id(1)], { limit: 1 })).toEqual([entry]);
  await expect(ledger.memory.fitting([id(2)])).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('following the hint about a similar lesson leaves one', () => {
  const place = solo([]);
  place.sl(['remember', OLD, '--tags', 'net']);
  const { stderr } = place.sl(['remember', NEW, '--tags', 'ci']);
  const [, text, replaces] = /remember "(.*?)" --replaces ([\w-]+)/.exec(stderr) ?? [];
  const entry = place.json(['remember', text, '--replaces', replaces]);
  expect([idsOf(place.json('memory list')), entry.content, entry.tags]).toEqual([[entry.id], NEW, ['net', 'ci']]);
});
