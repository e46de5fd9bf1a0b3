import { expect, test } from 'vitest';
import { listen } from '../../../support/library.js';
import { id, idsOf, issue, SPEC, time } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';

test('a new issue finds its spec, says when that is new, and gets its links or is not made', async () => {
  const place = solo();
  const { issues, heard } = await listen(place);
  const create = (title, fields = {}) => issues.create({ title, inferSpec: true, ...fields });
  expect((await create('Loose')).spec_context).toBe('000-inbox');
  expect(heard()).toContain('new spec 000-inbox');
  place.git('checkout -qb 020-branch');
  expect(await create('Child', { parent: id(1), assignee: '@me' })).toMatchObject({
    spec_context: SPEC,
    assignee: 'ann',
  });
  expect((await create('On the branch')).spec_context).toBe('020-branch');
  await create('Mistyped', { spec: '001-dmeo' });
  expect(heard()).toContain(`Did you mean ${SPEC}?`);

  const linked = await create('Linked', { blockedBy: [`${id(1)},${id(2)}`], discoveredFrom: [id(3)] });
  expect(linked).toMatchObject({ blocked_by: [id(1), id(2)], discovered_from: [id(3)] });
  expect((await issues.get(id(2))).blocks).toEqual([linked.id]);
  const commits = place.commits();
  await expect(create('Unset variable', { blockedBy: [''] })).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect(place.commits()).toBe(commits);
  await create('Deadlock', { parent: id(3), blockedBy: [id(3)] });
  expect(heard()).toContain('blocks its own child');
});

test('a tag alone matches no issue, even the only one', async () => {
  const { issues } = await listen(solo([issue(1)]));
  for (const wanted of ['SL-', 'sl', 'S', '', ' '])
    await expect(issues.close([wanted])).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect((await issues.get('sl-0')).status).toBe('open');
});

test('comments from two clones stand in order of time, beside those from Beads, and outlive a rewrite', async () => {
  const fromBeads = { id: 7, issue_id: 'bd-1', author: 'old', text: 'Zeroth', created_at: time(1) };
  const { a, b } = team(2, [issue(1, { comments: [fromBeads] })]);
  const [ann, bob] = [await listen(a), await listen(b, 'bob')];
  await ann.issues.comment(id(1), 'First');
  await bob.issues.comment(id(1), 'Second');
  await ann.issues.comment(id(1), 'Third');
  await expect(ann.issues.comment(id(1), ' \n')).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  for (const { ledger } of [ann, bob, ann]) await ledger.sync();
  expect(await bob.ledger.conflicts.list()).toEqual([]);
  // SpecLedger's Go program drops the fields that it does not know.
  a.type(1, { comments: undefined, priority: 0 });
  const { comments, priority } = await ann.issues.get(id(1));
  expect([priority, ...comments.map(({ text }) => text)]).toEqual([0, 'Zeroth', 'First', 'Second', 'Third']);
  expect(a.sl(`show ${id(1)}`).stdout).toMatch(/Comments \(4\)\n {2}old .*\n {4}Zeroth\n\n {2}ann /);
});

test('closing names what it freed, and warns only of what stays open', async () => {
  const { issues, heard } = await listen(
    solo([
      issue(1, { status: 'in_progress', assignee: 'bob', blocks: [id(2)] }),
      issue(2, { issue_type: 'epic', blocked_by: [id(1)] }),
      issue(3, { parentId: id(2) }),
      issue(4),
    ]),
  );
  await issues.close([id(2)]);
  expect(heard()).toMatch(/open children: SL-000003[^]*open blockers: SL-000001/);
  await issues.reopen([id(2)]);
  expect(idsOf((await issues.finish([id(1)])).ready)).toEqual([id(3)]);
  expect(heard()).toContain('claimed by bob');
  expect((await issues.finish([id(2), id(3)])).ready).toEqual([]);
  expect(heard()).toBe('');
});

test("a claim takes one's own first, changes nothing if it loses, and is released for everyone", async () => {
  const { sandbox, a, b } = team(2, [issue(1, { priority: 0 }), issue(2, { assignee: 'Ann' })]);
  const { issues, heard } = await listen(a);
  expect((await issues.claim()).id).toBe(id(2));
  await expect(issues.claim(id(2))).rejects.toMatchObject({ hint: expect.stringContaining(`sl release ${id(2)}`) });
  expect(b.error(`update ${id(1)} ${id(2)} --claim -p 4 --actor bob`).code).toBe('ALREADY_CLAIMED');
  expect(b.record(1)).toMatchObject({ status: 'open', priority: 0 });

  await issues.update(id(2), { status: 'open' });
  expect(heard()).toContain(`sl release ${id(2)}`);
  await issues.release([id(2)]);
  expect(sandbox.published()[1]).toEqual(issue(2, { updated_at: expect.any(String) }));

  await issues.claim(id(1));
  a.git('remote set-url origin ../gone.git');
  expect(await issues.release([id(1)])).toMatchObject([{ status: 'open' }]);
  expect(heard()).toContain('not published');
});

test('a deferral has a date or none, and a checklist takes numbers', async () => {
  const { issues } = await listen(solo([issue(1)]));
  expect(await issues.defer([id(1)])).toMatchObject([{ deferred: true }]);
  const [dated] = await issues.defer([id(1)], { until: '2099-01-01' });
  expect([dated.deferred, dated.defer_until.slice(0, 19)]).toEqual([undefined, '2099-01-01T00:00:00']);
  await expect(issues.claim()).rejects.toMatchObject({ code: 'NOT_FOUND' });
  await issues.undefer([id(1)]);
  expect((await issues.claim()).id).toBe(id(1));

  const ticks = async (changes) =>
    (await issues.update(id(1), changes)).definition_of_done.items.map(({ checked }) => checked);
  expect(await ticks({ addDod: ['a', 'b', '1'], checkDod: ['1'] })).toEqual([false, false, true]);
  expect(await ticks({ addDod: ['a'], checkDod: ['1,2'], uncheckDod: ['3'] })).toEqual([true, true, false]);
  await expect(ticks({ checkDod: ['4'] })).rejects.toMatchObject({ code: 'INVALID_INPUT' });
});

test("Beads' commands work as typed, and show lists the code's commits but not the ledger's", () => {
  const place = solo();
  const made = place.sl(['create', 'Fix typo', '-p', '0', '-q']).stdout.trim();
  expect(place.sl(`dep add ${made} ${id(1)}`).stdout).toContain(`${made} waits for ${id(1)}`);
  place.sl(`dep add ${id(2)} ${made} --type parent-child`);
  const update = `update ${id(1)} --status in_progress --append-notes one --append-notes two --actor ann`;
  expect(place.json(update)).toMatchObject({ assignee: 'ann', notes: 'one\ntwo' });
  expect(place.sl(`close ${id(1)} --reason Done --actor ann`).stdout).toMatch(/Now ready \(1\)\n {2}SL-000002/);
  place.git(['commit', '--allow-empty', '-m', `Mend the word\n\nFor ${made}.`]);
  expect(place.json(`show ${made} ${id(3)}`)).toMatchObject([
    {
      commits: [{ subject: 'Mend the word' }],
      blockers: [{ id: id(1), status: 'closed' }],
      progress: { closed: 0, total: 1 },
    },
    { commits: [] },
  ]);
});

test('an edit that fails keeps the text, and going on with it merges with what came between', () => {
  const place = solo();
  const editing = (expression) => {
    place.script('editor', `sed '${expression}' "$1" > "$1.new" && mv "$1.new" "$1"`);
    return { env: { VISUAL: place.path('editor') } };
  };
  const { file, hint } = place.error(`edit ${id(1)}`, 1, editing('s/^Title.*/Title: Typed/; s/^Type.*/Type: story/'));
  expect(hint).toContain(`--resume ${file}`);
  place.sl(`update ${id(1)} -p 0`);
  const saved = place.json(['edit', id(1), '--resume', file], editing('s/^Type.*/Type: Bug/'));
  expect(saved).toMatchObject({ title: 'Typed', issue_type: 'bug', priority: 0 });
});

test.each([
  ['close', 'a reason', '--reason'],
  ['issue close', 'done', '--reason'],
  ['defer', '2027-03-01', '--until'],
  ['defer', '2w', '--until'],
  ['reopen', 'not fixed', 'sl comment'],
  ['release', 'stuck', '--comment'],
  ['close', id(9), 'sl list --all'],
  ['close', 'wont-fix', '--reason'],
  ['close', 'ffffff', 'sl list --all'],
  ['close', '00f9', 'sl list --all'],
])('`sl %s ID "%s"` changes nothing, and names %s', (verb, word, hint) => {
  const place = solo([issue(1)]);
  expect(place.error([...verb.split(' '), id(1), word])).toMatchObject({
    code: 'NOT_FOUND',
    hint: expect.stringContaining(hint),
  });
  expect(place.records()).toEqual([issue(1)]);
});
