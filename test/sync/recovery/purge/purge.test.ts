import { expect, test } from 'vitest';
import { bridged } from '../../../src/bridges/support/bridged.js';
import { BRANCH, FILE, id, issue, issues, toJsonl } from '../../../support/records.js';
import { Sandbox, solo, syncAll, team } from '../../../support/sandbox.js';
import { scenario } from '../../../support/scenario.js';
import { holders, noise, TOKEN } from '../../../support/secrets.js';

const NAME = 'Zora Quillon';
const purge = (place, flags = '', options = {}) =>
  place.json(`purge --yes ${flags}`, { input: `${NAME}\n`, ...options });
const named = () => [issue(1, { description: `Ask ${NAME}` }), issue(2), issue(3)];
const history = (place) => place.git(`log --format=%an%ad%cd ${BRANCH}`);

/** `a` has purged the name, and `b` has not synced since. */
const purgedByOne = scenario(() => {
  const { sandbox, a, b } = team(2, named());
  purge(a);
  return { sandbox, b };
});

function expectClean(...clones) {
  for (const clone of clones) {
    const isBare = clone.dir.endsWith('.git');
    expect(holders(clone, NAME, { reachable: isBare }), clone.dir).toEqual([]);
    clone.git('fsck --strict');
  }
}

test('what the check found is purged before it is published, with the copies that were cut short', () => {
  const { sandbox, a } = team(1);
  const published = sandbox.tip();
  a.sl(['update', id(1), '--title', `${'x '.repeat(45)}${TOKEN}`]);
  a.sl(['remember', `${'Sign in, '.repeat(6)}${TOKEN}`, '--force']);
  a.sl(`update ${id(1)} --title Gone`);
  const before = history(a);
  expect(a.json('purge --found --dry-run')).toMatchObject({ commits: 3, published: [] });
  expect(a.error('purge --found').code).toBe('CONFIRMATION_NEEDED');
  const { text } = a.sl('purge --found --yes');
  expect(text).toMatch(/revoke/);
  expect([history(a), sandbox.tip(), holders(a, TOKEN.slice(0, 8))]).toEqual([before, published, []]);
  expect(a.sync()).toMatchObject({ state: 'synced', rewritten: false });
});

test('teammates follow a purge of every branch and remote, and keep their unpublished work', () => {
  const { sandbox, a, b } = team(2, issues(3));
  const backup = sandbox.home.at('backup.git');
  sandbox.home.git('init -q --bare backup.git');
  const bystander = sandbox.clone('bystander');
  bystander.sync();
  const [ann, bob] = Object.entries({ ann: a, bob: b }).map(([SL_ACTOR, place]) => {
    const env = { SL_ACTOR, SL_FEDERATION_REMOTE: backup.dir };
    return (words, input = '') => place.json(words, { env, input });
  });
  ann(['update', id(1), '--title', `Call ${NAME}`]);
  bob(['update', id(1), '--title', `Write to ${NAME}`]);
  ann('tag v1');
  for (const person of [ann, bob, ann]) person('sync');
  ann('branch create plan --switch');
  ann(['comment', id(2), `Only on the plan: ${NAME}`]);
  ann('sync');
  bystander.git('fetch -q');
  b.git('worktree add -q ../linked -b linked');
  const linked = sandbox.home.at('linked');
  linked.sl('list');
  linked.type(3, { notes: `Typed about ${NAME}` });
  bob(`update ${id(1)} -p 0`);
  bob('branch create private');
  b.write('code.txt', 'dropped by mistake');
  const stash = b.git('stash create');
  b.git('gc -q');
  const oldCommits = sandbox.remote.git('rev-list --branches=specledger-sync*').split('\n');

  const { published, places } = ann('purge --yes', NAME);
  expect([published.length, places]).toEqual([
    4,
    expect.arrayContaining([expect.objectContaining({ table: 'ledger/conflicts' })]),
  ]);
  expect(bob('sync')).toMatchObject({ state: 'synced', rewritten: false, conflicts: [] });
  ann('branch switch main');
  ann('sync');
  bystander.sync();
  expectClean(sandbox.remote, backup, a, b, bystander);
  expect(linked.record(3).notes).toBe('Typed about [purged]');
  expect([a.record(1), a.record(3)]).toMatchObject([
    { title: 'Write to [purged]', priority: 0 },
    { notes: 'Typed about [purged]' },
  ]);
  expect([ann(`blame ${id(1)}`).title.author, bob(`issue show ${id(1)} --as-of v1`).title]).toEqual([
    'bob',
    'Call [purged]',
  ]);
  expect(b.git(`show ${stash}:code.txt`)).toBe('dropped by mistake');
  const all = sandbox.remote.git('log --all -p');
  expect(oldCommits.filter((commit) => all.includes(commit))).toEqual(oldCommits.slice(-1));
  bob('branch switch private');
  expect(bob('sync').state).toBe('synced');
});

test.each([
  ['loses a record', (records) => records.slice(0, 2)],
  ['blanks more than one text', (records) => records.map((record) => ({ ...record, title: '[purged]' }))],
  ['changes a value', ([first, ...others]) => [{ ...first, priority: 0 }, ...others]],
])('a mark lets no rewrite through that %s', (_, forge) => {
  const { sandbox, b } = purgedByOne();
  const forger = sandbox.clone('forger', `-b ${BRANCH}`);
  forger.git('reset -q --hard HEAD^');
  forger.save(forge(forger.records()));
  forger.git('commit -qa --amend --no-edit');
  forger.git(`cherry-pick origin/${BRANCH}`);
  forger.git('push -qf');
  const before = b.git(`rev-parse ${BRANCH}`);
  expect(b.sl('sync', { exit: 4 }).stderr).toContain('the mark of a purge, but');
  expect([b.git(`rev-parse ${BRANCH}`), b.records()]).toEqual([before, named()]);
});

test('a teammate who missed two purges of neighbouring texts is asked for one, and publishes neither', () => {
  const { sandbox, a, b } = team(2, [issue(1, { description: `See ${NAME} hunter22` })]);
  b.sl(['update', id(1), '--notes', 'hunter22, says Zora Chen']);
  purge(a);
  purge(a, '', { input: 'hunter22' });
  expect(b.sl('sync', { exit: 4 }).stderr).toContain('`sl purge` here with one of them');
  purge(b);
  b.sync();
  expect(sandbox.published()[0].notes).toBe('[purged], says Zora Chen');
});

test("a text of several lines leaves others' headings alone, and teammates follow however much they had fetched", () => {
  const { sandbox, a, b, c } = team(3, [issue(1, { description: '## Setup\n\nmacOS' }), issue(2)]);
  const text = `## Setup\nUSER=${NAME}`;
  a.sl(['update', id(2), '--description', text]);
  a.sl(['remember', text]);
  syncAll(a, c);
  purge(a, '', { input: text });
  syncAll(a, b, c);
  expectClean(sandbox.remote, a, b, c);
  expect(b.records().map(({ description }) => description)).toEqual(['## Setup\n\nmacOS', '[purged]']);
});

test.each([
  ['blob:none', 'dropped'],
  ['tree:0', 'dropped'],
  ['blob:none', 'kept'],
])('a %s clone follows when the host has %s what it never fetched', (filter, fate) => {
  const { sandbox, a } = team(1, named());
  a.sl(`update ${id(1)} --description Clean`);
  a.sync();
  sandbox.remote.git('config uploadpack.allowFilter true');
  const partial = sandbox.clone('partial', `--filter=${filter}`);
  partial.sl(`update ${id(2)} -p 0`);
  purge(a);
  if (fate === 'dropped') sandbox.remote.git('gc -q --prune=now');
  else sandbox.remote.git('config uploadpack.allowAnySHA1InWant true');
  expect(partial.sync()).toMatchObject({ state: 'synced', rewritten: false, conflicts: [] });
  expect([sandbox.published()[1].priority, partial.json(`log ${id(1)}`).length]).toEqual([0, 2]);
  expectClean(partial);
});

test('code that has merged the sync branch keeps its lost commits, and a multi-pack index keeps nothing of ours', () => {
  const { a } = team(1);
  a.remove(FILE);
  a.git(`merge -q --allow-unrelated-histories ${BRANCH}`);
  a.write('code.txt', 'dropped by mistake');
  const stash = a.git('stash create');
  a.sl(['comment', id(1), NAME]);
  a.git('repack -qad');
  a.git('multi-pack-index write');
  a.git('checkout -q .');
  a.sl('list');
  purge(a);
  expect(a.git(`show ${stash}:code.txt`)).toBe('dropped by mistake');
  expectClean(a);
});

test('a purge that loses a race takes the new commit along, and one that is refused changes nothing', () => {
  const { sandbox, a, b } = team(2, named());
  sandbox.remote.git('config receive.denyNonFastForwards true');
  expect(purge(a, '', { exit: 5 }).error.hint).toMatch(/force-push/);
  expect(a.sync()).toMatchObject({ state: 'synced', pulled: false });
  sandbox.remote.git('config receive.denyNonFastForwards false');
  b.sl(['comment', id(2), `Also ${NAME}`]);
  const rival = `git -C '${b.dir}' push -q --no-verify origin ${BRANCH}`;
  sandbox.home.script(
    'receive',
    `(unset GIT_DIR GIT_CONFIG_PARAMETERS; ${rival}) </dev/null >/dev/null 2>&1; exec git-receive-pack "$@"`,
  );
  a.git(['config', 'remote.origin.receivepack', sandbox.home.path('receive')]);
  purge(a);
  a.git('config --unset remote.origin.receivepack');
  syncAll(b, a);
  expectClean(sandbox.remote, a, b);
  expect(a.record(2).comments).toMatchObject([{ text: 'Also [purged]' }]);
});

test('a remote that was down brings nothing back, and a second purge reaches it', () => {
  const { sandbox, a } = team(1, named());
  sandbox.home.git('init -q --bare backup.git');
  const backup = sandbox.home.at('backup.git');
  a.sl(`config set --local federation.remote ${backup.dir}`);
  a.sync();
  sandbox.home.run('mv', 'backup.git away.git');
  expect(purge(a, '', { exit: 5 }).error.message).toMatch(/not on every remote/);
  sandbox.home.run('mv', 'away.git backup.git');
  expect(a.sync().federated).toMatchObject([{ error: { code: 'REMOTE_REWRITTEN' } }]);
  expectClean(sandbox.remote);
  purge(a);
  expect(a.sync().federated).toMatchObject([{ synced: true }]);
  expectClean(sandbox.remote, backup, a);
});

test('a new clone merges nothing from a remote that missed the purge, and can purge it without knowing the text', () => {
  const { sandbox, a } = team(1, named());
  sandbox.home.git('clone -q --bare remote.git backup.git');
  const backup = sandbox.home.at('backup.git');
  purge(a);
  const b = sandbox.clone('b');
  b.sl('init --no-hooks');
  b.git(`remote add backup ${backup.dir}`);
  expect(b.sl('sync --remote backup', { exit: 4 }).stderr).toMatch(/hint: Run `sl purge --found`, [^\n]*\n$/);
  expect(b.error('recover --remote backup --merge', 4).unpurged).toBe(true);
  b.sl('config set --local federation.remote backup');
  expect(b.json('purge --found --yes').published).toEqual([{ remote: 'backup', branch: BRANCH }]);
  expect(b.sync().federated).toMatchObject([{ synced: true }]);
  a.sync();
  expectClean(sandbox.remote, backup, a, b);
});

test('other words in the place of the marker on such a remote are not purged here', () => {
  const { sandbox, a } = team(1, named());
  const scrubber = sandbox.clone('scrubber', `-b ${BRANCH}`);
  scrubber.type(1, { description: 'Ask Task' });
  scrubber.git('commit -qa --amend --no-edit');
  purge(a);
  a.sl(`config set --local federation.remote ${scrubber.dir}`);
  expect(a.sl('purge --found --yes').stderr).toContain('give it the text');
  expect(a.record(2).title).toBe('Task 2');
});

test('before a purge is followed, the status and a dry run name it, and show no text', () => {
  const { b } = purgedByOne();
  for (const line of ['sync status', 'sync --dry-run']) {
    const { text } = b.sl(line);
    expect([text.includes('has had a text purged'), text.includes(NAME)]).toEqual([true, false]);
  }
});

test('what the check found is purged though another find is in an id, for which there is a way on too', () => {
  const { a } = team(1);
  a.sl(['comment', id(1), TOKEN]);
  a.sl('table put keys', { input: JSON.stringify({ id: `AKIA${noise(16).toUpperCase()}` }) });
  expect(a.json('purge --found --yes').left).toEqual([expect.stringContaining('part of an id')]);
  expect([holders(a, TOKEN), a.error('sync', 4).message]).toEqual([
    [],
    expect.stringContaining('An id in the table keys'),
  ]);
  expect(a.error('purge --found --yes').hint).toContain('sl recover --reset-to-remote');
  a.sl('recover --reset-to-remote --yes');
  expect(a.sync().state).toBe('synced');
});

test('an old copy of the file does not bring the text back, but typing over the marker counts', () => {
  const place = solo(named());
  purge(place);
  place.save([issue(1, { description: `Do ask ${NAME}!`, priority: 0 }), issue(2), issue(3)]);
  expect(place.sl('list').stderr).toContain('was purged');
  expect(place.git(`log -p ${BRANCH}`)).not.toContain(NAME);
  expect(place.record(1)).toMatchObject({ description: 'Do ask [purged]!', priority: 0 });
  const again = place.sl('import -', { input: JSON.stringify({ id: id(1), description: `From a file: ${NAME}` }) });
  expect([again.stderr, place.record(1).description]).toEqual([
    expect.stringContaining('was purged'),
    'From a file: [purged]',
  ]);
  place.type(1, { description: 'Ask the customer' });
  expect(place.json(`show ${id(1)}`).description).toBe('Ask the customer');
  purge(place);
  expectClean(place);
});

test('an export that a code branch tracks does not bring the text back in a new clone, also with an edit', () => {
  const sandbox = new Sandbox().host({ [FILE]: toJsonl(named()) });
  const a = sandbox.clone('a');
  a.sync();
  purge(a);
  const edits = {
    untouched: () => undefined,
    typed: (place) => place.type(1, { description: `Soon: Ask ${NAME}` }),
    stamped: (place) => place.edit(1, { priority: 0 }),
    committed: (place) => {
      place.edit(1, { notes: 'Committed' });
      place.git('commit -qam Edit');
    },
  };
  for (const [name, edit] of Object.entries(edits)) {
    const place = sandbox.clone(name);
    edit(place);
    expect(place.sl('sync').text, name).not.toContain(NAME);
    expect(sandbox.remote.git(`log -p ${BRANCH}`), name).not.toContain(NAME);
  }
  expect(sandbox.published()[0]).toMatchObject({
    description: 'Soon: Ask [purged]',
    priority: 0,
    notes: 'Committed',
  });
});

test('the text is hidden on a terminal, is never an argument, and may not be part of an id', () => {
  const place = solo(named());
  expect(place.sl(['purge', NAME], { exit: 2 }).text).not.toContain(NAME);
  expect(place.error('purge --yes', 1, { input: 'Ask' }).message).toContain("can't be purged");
  expect(place.error('purge --yes', 1, { input: 'SL-0000' }).code).toBe('RULE_BROKEN');
  expect(place.sl('purge --yes', { input: 'Never there' }).stdout).toMatch(/nowhere/);
  expect(place.onTerminal('purge --dry-run', `${NAME}\n`).stdout).toMatch(/not shown[^]*description/);
  expect(place.records()).toEqual(named());
});

test('a recovery follows the purge first, also in a checkout of the sync branch, and code is left alone', () => {
  const { sandbox, a, b } = team(2, named());
  a.write('code.txt', NAME);
  a.git('commit -qam Code');
  a.git(`push -q origin main:chore/${BRANCH}`);
  b.git(`worktree add -q ../ledger ${BRANCH}`);
  const checkout = sandbox.home.at('ledger');
  checkout.sl(['update', id(2), '--title', `Thank ${NAME}`]);
  purge(a);
  checkout.sl('recover --merge');
  expect(a.git(`rev-parse origin/chore/${BRANCH}`)).toBe(a.git('rev-parse main'));
  expect(sandbox.remote.git(`log -p ${BRANCH}`)).not.toContain(NAME);
  expect([checkout.git('status --short'), checkout.record(2).title]).toEqual(['', 'Thank [purged]']);
  expectClean(b);
});

test('with reftable, the reflog of a checkout of the sync branch keeps no old commit', (context) => {
  const { sandbox } = team(1, named());
  if (!sandbox.home.run('git', 'init -h', { exit: 'any' }).text.includes('--ref-format')) context.skip();
  const place = sandbox.clone('table', '--ref-format=reftable');
  place.sync();
  place.git(`worktree add -q ../ledger ${BRANCH}`);
  purge(sandbox.home.at('ledger'));
  expectClean(place);
});

test.each(['github', 'jira'])('%s, which still has the text, does not bring it back with its edits', async (name) => {
  const text = 'Zora*Quillon_!';
  const { a, fake } = await bridged(name, [issue(1)]);
  await a.bridge();
  const { ref } = fake.issues()[0];
  fake.edit(ref, { description: `Ask ${text} about __init__.py` });
  await a.bridge();
  await a.ledger.purge({ text, confirmed: true });
  for (const edit of [{ title: 'Renamed there' }, { description: `Do ask ${text} about __main__.py` }]) {
    fake.edit(ref, edit);
    await a.bridge();
    expect(holders(a, 'Quillon')).toEqual([]);
  }
  expect(a.record(1)).toMatchObject({
    title: 'Renamed there',
    description: expect.stringMatching(/^Do ask \[purged\] about/),
  });
});

test("a purge reaches a file that holds no records and an export with a bad line, and names what it can't reach", () => {
  const { sandbox, a } = team(1, named());
  sandbox.tamper((raw) => raw.write('notes.md', `Ask ${NAME}\n`));
  a.sync();
  a.git(`tag mine ${BRANCH}`);
  a.write(FILE, `${a.read()}{"broken": "${NAME}\n`);
  const env = { SL_FEDERATION_REMOTE: sandbox.home.path('gone.git') };
  const { stdout, stderr } = a.sl('purge --yes --json', { input: NAME, env });
  expect(JSON.parse(stdout)).toMatchObject({
    places: expect.arrayContaining([expect.objectContaining({ file: 'notes.md' })]),
    left: [expect.stringContaining('refs/tags/mine')],
  });
  expect(stderr).toContain("can't be reached, so it was not checked");
  expect(sandbox.remote.git(`show ${BRANCH}:notes.md`)).toBe('Ask [purged]');
  expect(a.read()).toMatch(/"Ask \[purged\]"[^]*"broken": "\[purged\]\n$/);
});

test('a tracked export that a purge may not write is named', () => {
  const { a } = team(1, [], { [FILE]: toJsonl(named()) });
  const { left } = purge(a, '', { env: { SL_EXPORT_TRACKED: 'skip' } });
  expect([left, a.git('status --porcelain')]).toEqual([[`${FILE} has it, and git tracks that file.`], '']);
});
