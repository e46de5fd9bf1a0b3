import { describe, expect, test } from 'vitest';
import { TRACKERS } from '../../../src/config/bridges.js';
import { BRANCH, FILE, id, idsOf, issue, issues, toJsonl } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';

const CONFIG = '.specledger/config.yaml';

test('each layer wins over the one below it', () => {
  const place = solo([]);
  const get = (flags = '', env = {}) => place.json(`config get actor ${flags}`, { env });
  expect(get()).toEqual({ key: 'actor', value: null, source: 'default' });
  for (const [flag, source] of [
    ['--global', 'global'],
    ['', 'project'],
    ['--local', 'local'],
  ]) {
    place.sl(`config set actor ${source} ${flag}`);
    expect(get()).toMatchObject({ value: source, source });
  }
  expect([
    get('', { SL_ACTOR: 'e' }).source,
    get('--actor f', { SL_ACTOR: 'e' }).source,
    get('--global').value,
  ]).toEqual(['env', 'flag', 'global']);
  place.sl('config unset actor --local');
  expect(place.json('config list')).toContainEqual({ key: 'actor', value: 'project', source: 'project' });
});

test('set keeps comments and spellings, validates, and suggests', () => {
  const place = solo([]);
  place.write(CONFIG, '# ours\nsync.timeout: 5 # slow line\nconflict:\n  # agreed\n  strategy: ours\n');
  for (const pair of [
    'sync.timeout 2m',
    'conflict.strategy THEIRS',
    'custom.team.name seeds',
    'directory.labels.apps/a.b web',
  ])
    place.sl(`config set ${pair}`);
  expect(place.read(CONFIG)).toMatch(
    /^# ours\nsync.timeout: 120 # slow line\nconflict:\n {2}# agreed\n {2}strategy: theirs\n/,
  );
  expect([place.json('config get custom.team.name').value, place.json('config get directory.labels').value]).toEqual([
    'seeds',
    { 'apps/a.b': 'web' },
  ]);
  expect([place.error('config set sync.brnch x').hint, place.error('config set sync.mode fast').message]).toEqual([
    expect.stringContaining('sync.branch'),
    expect.stringContaining('git-portable, realtime'),
  ]);
});

test('a faulty file stops commands with its place, but config can still mend it', () => {
  const place = solo([]);
  place.write(CONFIG, 'a: [\n');
  expect(place.error('issue list').message).toMatch(/config\.yaml:\d/);
  place.write(CONFIG, 'no-push: perhaps\n');
  expect(place.error('issue list').message).toMatch(/no-push must be true or false.*config\.yaml/);
  place.sl('config unset no-push');
  expect(place.json('issue list')).toEqual([]);
});

test.each(Object.entries(TRACKERS))('the listing of %s gives it its settings and commands', (name, listing) => {
  const place = solo([]);
  const secrets = Object.keys(listing.secrets);
  for (const key of [...listing.texts, ...listing.maps, ...secrets])
    expect(key).toMatch(new RegExp(`^${name}\\.\\w+$`));
  expect(place.json(`${name} status`)).toMatchObject({ bridge: name, configured: false });
  place.sl(`config set ${listing.texts[0]} ship`);
  expect(place.json(`${name} status`).configured).toBe(true);
  expect(place.json(`config set ${secrets[0]} hush`)).toMatchObject({ value: '(hidden)', source: 'local' });
  expect(place.error(`${name} sync --prefer-local --prefer-${name}`, 'any').message).toContain('exclude each other');
});

describe('the effect of', () => {
  const set = (place, ...pair) => place.sl(['config', 'set', ...pair]);

  test('sync.branch and sync.remote', () => {
    const { sandbox, a } = team(1);
    a.sl('init --no-hooks --branch bot/ledger');
    a.sync();
    expect(sandbox.remote.git('rev-parse bot/ledger')).toBe(sandbox.tip());
    set(a, 'sync.remote', 'none');
    expect(a.sync().state).toBe('no-remote');
    set(a, 'sync.remote', 'typo');
    expect(a.error('sync').message).toContain('origin');
  });

  test('sync.mode and no-push', () => {
    const { sandbox, a } = team(1);
    set(a, 'sync.mode', 'realtime');
    a.sl(`issue update ${id(1)} -p 0`);
    set(a, 'no-push', 'true');
    a.sl(`issue update ${id(2)} -p 0`);
    expect([a.sync().pushed, sandbox.published().map(({ priority }) => priority)]).toEqual([false, [0, 2, 2]]);
    a.git('remote set-url origin nowhere');
    expect(a.sl(`issue update ${id(3)} -p 0`).stderr).toContain('Saved, but not published');
  });

  test('conflict.strategy', () => {
    const { a, b } = team();
    set(b, 'conflict.strategy', 'theirs');
    a.edit(1, { title: 'Earlier' });
    b.edit(1, { title: 'Later' });
    for (const clone of [a, b]) clone.sync();
    expect(b.record(1).title).toBe('Earlier');
  });

  test('json, actor and git.author', () => {
    const place = solo();
    const author = () => place.git(['log', '-1', '--format=%an <%ae>', BRANCH]);
    set(place, 'json', 'true');
    set(place, 'actor', 'agent');
    expect([JSON.parse(place.sl(`issue claim ${id(1)}`).stdout).assignee, author()]).toEqual([
      'agent',
      'agent <tester@example.com>',
    ]);
    set(place, 'git.author', 'bot <bot@example.com>');
    place.sl(`issue close ${id(1)}`);
    expect(author()).toBe('bot <bot@example.com>');
  });

  test('git.no-gpg-sign', () => {
    const place = solo();
    place.script(
      'signer',
      'cat >/dev/null; printf "\\n[GNUPG:] SIG_CREATED \\n" >&2; printf -- "-----BEGIN PGP SIGNATURE-----\\nx\\n-----END PGP SIGNATURE-----\\n"',
    );
    place.git('config commit.gpgsign true');
    place.git(['config', 'gpg.program', place.path('signer')]);
    set(place, 'git.no-gpg-sign', 'false');
    place.sync();
    expect(place.git(`cat-file commit ${BRANCH}`)).toContain('gpgsig');
  });

  test('auto-commit', () => {
    const { a } = team(1);
    set(a, 'auto-commit', 'off');
    for (const number of [1, 2]) a.sl(`issue update ${id(number)} -p 0`);
    expect([a.commits(), a.json('diff').length]).toEqual([2, 2]);
    a.sync('-m Triage');
    a.sl(`issue update ${id(3)} -p 0`);
    expect([a.commits(), a.git(`log -1 --format=%s ${BRANCH}~1`)]).toEqual([3, '[skip ci] Triage']);
  });

  test('export.tracked', () => {
    const { sandbox, a } = team(1, [], { [FILE]: toJsonl(issues(1)) });
    set(a, '--local', 'export.tracked', 'skip');
    a.sl(`issue update ${id(1)} -p 0`);
    a.sync();
    expect([a.git('status --porcelain'), sandbox.published()[0].priority]).toEqual(['', 0]);
  });

  test('create.require-description and the two validations', () => {
    const { sandbox, a } = team(1);
    const create = 'issue create Crash --spec 001-demo -t bug';
    expect(a.error(create, 1, { env: { SL_CREATE_REQUIRE_DESCRIPTION: 'true' } }).message).toContain('description');
    expect(a.error(create, 1, { env: { SL_VALIDATION_ON_CREATE: 'error' } }).message).toContain(
      'Steps to Reproduce, Acceptance Criteria',
    );
    expect(a.sl(create, { env: { SL_VALIDATION_ON_CREATE: 'warn' } }).stderr).toContain('lacks');
    expect([a.error('sync', 1, { env: { SL_VALIDATION_ON_SYNC: 'error' } }).code, sandbox.published().length]).toEqual([
      'RULE_BROKEN',
      3,
    ]);
    expect(a.sl('sync', { env: { SL_VALIDATION_ON_SYNC: 'warn' } }).stderr).toContain('lacks');
  });

  test('directory.labels', () => {
    const place = solo([issue(1, { labels: ['web'] }), issue(2)]);
    set(place, 'directory.labels.apps/web', 'web');
    place.write('apps/web/src/file', '');
    expect([idsOf(place.at('apps/web/src').json('issue list')), place.at('apps').json('issue ready').length]).toEqual([
      [id(1)],
      2,
    ]);
  });

  test('external_projects', () => {
    const place = solo(issues(1));
    const other = place.sandbox.repository('api');
    other.save([issue(7)]);
    set(place, 'external_projects.api', '../api');
    place.sl(`issue link external:api:${id(7)} blocks ${id(1)}`);
    expect([place.json('issue ready'), other.git('for-each-ref')]).toEqual([[], '']);
    other.sl(`issue close ${id(7)}`);
    expect(place.json('issue ready')).toHaveLength(1);
  });
});
