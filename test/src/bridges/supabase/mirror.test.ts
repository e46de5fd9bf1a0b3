import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { openIn } from '../../../support/library.js';
import { Sandbox } from '../../../support/sandbox.js';
import { TOKEN } from '../../../support/secrets.js';
import { PUBLISHABLE_KEY, SECRET_KEY, startLite, tokenFor } from './lite.js';

const NOTHING = { created: [], updated: [] };
let lite;

beforeAll(async () => {
  lite = await startLite();
}, 300_000);
afterAll(() => lite.stop());

async function mirrored(project, { isShared = false } = {}) {
  const sandbox = isShared ? new Sandbox().host() : new Sandbox();
  const place = isShared ? sandbox.clone('ann') : sandbox.repository();
  const settings = {
    'memory.supabase_url': lite.url,
    'memory.supabase_key': SECRET_KEY,
    'memory.supabase_project': project,
  };
  const notices = [];
  for (const variable of ['SUPABASE_KEY', 'SUPABASE_JWT']) vi.stubEnv(variable, undefined);
  const open = (more = {}, where = place) =>
    openIn(sandbox, where, { settings: { ...settings, ...more }, onNotice: (notice) => notices.push(notice) });
  const ledger = await open();
  const rows = () => lite.sql(`select * from memory_entries where project_id = '${project}' order by content`);
  const edit = (change) => lite.sql(`update memory_entries set ${change} where project_id = '${project}'`);
  return { sandbox, place, ledger, memory: ledger.memory, open, rows, edit, notices };
}

function learning(content, impact = 5) {
  return { content, recurrence: 5, impact, specificity: 7, session: 'monday' };
}

test('a secret is not sent to the table', async () => {
  const { memory, rows } = await mirrored('secret');
  await memory.add([learning(`Sign in with ${TOKEN}`)], { force: true });
  await expect(memory.push()).rejects.toMatchObject({ code: 'SECRET_FOUND' });
  expect(await rows()).toEqual([]);
});

test('a purged text that the table still has is not pulled in again', async () => {
  const { ledger, memory } = await mirrored('purged');
  await memory.add([learning('Ask Zora Quillon first')]);
  await memory.push();
  await ledger.purge({ text: 'Zora Quillon', confirmed: true });
  await memory.pull();
  expect(await memory.list()).toMatchObject([{ content: 'Ask [purged] first' }]);
});

test('entries travel both ways by project, and a second run writes nothing on any clone', async () => {
  const { sandbox, place, ledger, memory, open, rows } = await mirrored('both ways', { isShared: true });
  await memory.add(['One, "quoted"', 'Two \0 nul', 'Three', 'Four'].map((content) => learning(content)));
  await lite.sql(`insert into memory_entries (project_id, content, status, recurrence_count) values
    ('both ways', 'Added in the table', 'promoted', 3), ('both ways', 'three.', null, null), ('other', 'Not ours', null, 1)`);
  expect((await memory.push({ dryRun: true })).pushed.created).toHaveLength(3);
  expect(await rows()).toHaveLength(2);

  expect(await memory.pull()).toMatchObject({ entries: 5, mirror: { pushed: NOTHING, conflicts: [] } });
  expect(place.read('.specledger/memory/cache/knowledge.md')).toContain('Added in the table');
  expect((await memory.remember('added in the table')).recurrence_count).toBe(4);
  await memory.push();
  expect((await rows()).map(({ content, score }) => [content, score])).toEqual([
    ['Added in the table', 7],
    ['Four', 5.67],
    ['One, "quoted"', 5.67],
    ['Three', 5.67],
    ['Two \uFFFD nul', 5.67],
  ]);

  const [writes, log] = [lite.writes, await ledger.history.log()];
  for (const clone of [await open({}, sandbox.clone('bob')), ledger]) {
    expect(await clone.memory.push()).toMatchObject({ pulled: NOTHING, pushed: NOTHING, skipped: [] });
    expect(await clone.history.log()).toHaveLength(log.length);
  }
  expect(lite.writes).toBe(writes);
});

test('edits merge by field, a loser is stored, and a race or a lost reply costs nothing', async () => {
  const { ledger, memory, rows, edit } = await mirrored('merge');
  const [{ id }] = await memory.add([learning('Use port 5432')]);
  lite.onWrite = () => 503;
  await memory.push();
  await memory.add([{ id, impact: 6, session: 'monday' }]);
  await edit(`content = 'Use port 6543', status = 'promoted'`);
  expect(await memory.push()).toMatchObject({ pulled: { updated: [id] }, pushed: { updated: [id] }, conflicts: [] });
  const merged = { content: 'Use port 6543', status: 'promoted', impact_score: 6, score: 6 };
  expect(await rows()).toMatchObject([merged]);
  expect(await memory.list()).toMatchObject([{ ...merged, id, title: 'Use port 6543' }]);

  await memory.add([{ id, impact: 7, session: 'monday' }]);
  lite.onWrite = async () => {
    await edit('impact_score = 10');
  };
  await memory.push();
  expect(await rows()).toMatchObject([{ impact_score: 10, score: 7.33 }]);
  expect(await ledger.conflicts.list({ all: true })).toMatchObject([
    { record_id: id, field: 'impact_score', ours: 7, theirs: 10, kept: 'theirs', theirs_by: 'Supabase' },
  ]);
});

test('a deleted entry stays deleted, a deleted row is put back, and a bad row is named', async () => {
  const { memory, rows, edit } = await mirrored('deleting');
  const [gone, kept] = await memory.add([learning('Forget me'), learning('Keep me')]);
  await memory.push();
  await memory.delete([gone.id]);
  await edit(`content = 'Edited since'`);
  await lite.sql(`delete from memory_entries where id = '${kept.id}';
    insert into memory_entries (project_id, id, content) values
    ('deleting', 'blank', ' '), ('deleting', 'leak', 'password=hunter2hunter2'), ('deleting', 'twin', 'forget me')`);
  const { pushed, skipped } = await memory.push();
  expect(pushed.created).toEqual([kept.id]);
  expect(skipped.map(({ id, reason }) => `${id} ${reason}`).join('\n')).toMatch(
    /deleted in the ledger[^]*blank.*no content\nleak.*credential/,
  );
  expect(await memory.list()).toMatchObject([{ content: 'Keep me' }]);
  expect(await rows()).toHaveLength(5);
});

test('row security deletes nothing, and a write that it ignores or refuses is named', async () => {
  const { memory, open, rows } = await mirrored('guarded');
  const asUser = async (projects) =>
    (await open({ 'memory.supabase_key': PUBLISHABLE_KEY, 'memory.supabase_jwt': tokenFor(projects) })).memory;
  const [member, stranger] = [await asUser(['guarded']), await asUser(['other'])];
  const [{ id }] = await memory.add([learning('Guard me')]);
  await expect(stranger.push()).rejects.toThrow(`${id}: row security refused it`);
  expect((await member.push()).pushed.created).toEqual([id]);
  expect(await stranger.pull()).toMatchObject({
    entries: 1,
    mirror: { skipped: [{ id, reason: expect.stringContaining('row security') }] },
  });

  await lite.sql('create policy frozen on memory_entries as restrictive for update using (false)');
  await memory.promote(id);
  await expect(member.push()).rejects.toThrow(`${id}: row security ignored the update`);
  await lite.sql('drop policy frozen on memory_entries');
  await member.push();
  expect(await rows()).toMatchObject([{ status: 'promoted' }]);
});

test('a wrong key, or a missing table, column or grant, is named', async () => {
  const { memory, open, notices } = await mirrored('faults');
  await memory.remember('Waiting to be sent');
  const wrongKey = await open({ 'memory.supabase_key': 'sb_secret_wrong' });
  await expect(wrongKey.memory.pull()).rejects.toThrow('did not accept the key');
  const faults = [
    [
      'alter table memory_entries rename to other',
      'no table memory_entries',
      'alter table other rename to memory_entries',
    ],
    [
      'alter table memory_entries rename scope to other',
      /lacks a column.*scope/,
      'alter table memory_entries rename other to scope',
    ],
    ['revoke insert on memory_entries from service_role', 'lacks a grant', await memory.schema()],
  ];
  for (const [damage, message, repair] of faults) {
    await lite.sql(damage);
    await expect(memory.push().finally(() => lite.sql(repair))).rejects.toThrow(message);
  }
  expect((await memory.push()).pushed.created).toHaveLength(1);

  expect(await (await open({ 'memory.supabase_key': null })).memory.pull()).not.toHaveProperty('mirror');
  expect(notices.at(-1).message).toContain('memory.supabase_key is not set');
  const unmirrored = await open({ 'memory.supabase_url': null });
  expect(Object.keys(await unmirrored.memory.pull())).toEqual(['fetched', 'entries', 'files']);
  await expect(unmirrored.memory.push()).rejects.toThrow('memory.supabase_url is not set');
});

test('the commands say what happened, and doctor checks the mirror', async () => {
  const { place, memory, open } = await mirrored('commands');
  const env = {
    SL_MEMORY_SUPABASE_URL: lite.url,
    SL_MEMORY_SUPABASE_PROJECT: 'commands',
    SUPABASE_KEY: SECRET_KEY,
  };
  // The server is in this process, so the command must not block it.
  const sl = async (command) => {
    const { exitCode, stdout } = await place.start(`memory ${command}`, env);
    expect(exitCode).toBe(0);
    return stdout;
  };
  await memory.remember('From the ledger');
  await lite.sql(await sl('schema'));
  expect(await sl('push')).toBe('Pushed 1 new and 0 changed to Supabase.\n');
  await lite.sql(`insert into memory_entries (project_id, content) values ('commands', 'From the table')`);
  expect(await sl('pull')).toContain('Pulled 1 new and 0 changed from Supabase.\nThe memory has 2 entries.');
  await lite.sql(`insert into memory_entries (project_id, id, content) values ('commands', E'\\x1b[2J', ' ')`);
  expect(await sl('pull')).toMatch(/^Skipped \\\w+\[2J: its row has no content/);
  const diagnosis = async (settings) => JSON.stringify(await (await open(settings)).doctor());
  expect(await diagnosis({})).toContain('Supabase answers for the memory of commands');
  expect(await diagnosis({ 'memory.supabase_key': 'sb_secret_wrong' })).toContain('did not accept the key');
});
