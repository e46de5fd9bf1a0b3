import { symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BRANCH, FILE, id, idsOf, issue, issues, toJsonl } from '../../support/records.js';
import { Sandbox, syncAll, team } from '../../support/sandbox.js';

describe('a mass deletion', () => {
  test.each([
    [5, 1, 0],
    [6, 3, 0],
    [6, 2, 4],
  ])('from %i down to %i records exits %i', (before, after, exit) => {
    const { a } = team(1, issues(before));
    a.save([...issues(after), ...issues(20, 100)]);
    expect(a.sl('sync', { exit: 'any' }).exitCode).toBe(exit);
  });

  test('counts over a table of small files and over many commits, and --keep-records restores the links too', () => {
    const { sandbox, a } = team(1, issues(4));
    a.save(issues(4, 5), 'specledger/002-b/issues.jsonl');
    a.sl(`issue link ${id(1)} blocks ${id(4)}`);
    a.sync();
    a.sl(`issue delete ${id(1)} ${id(2)} ${id(3)} --actor first`);
    a.sl(`issue delete ${id(5)} ${id(6)} --actor second`);
    expect(a.error('sync', 4).records.map(({ author }) => author)).toEqual([
      'first',
      'first',
      'first',
      'second',
      'second',
    ]);
    a.sync('--keep-records');
    expect(sandbox.published().find((record) => record.id === id(4)).blocked_by).toEqual([id(1)]);
    expect(a.json('issue list')).toHaveLength(8);
  });

  test('is stopped in a clone that started its own ledger from a tracked file', () => {
    const sandbox = new Sandbox().host({ [FILE]: toJsonl(issues(10)) });
    const [a, b] = [sandbox.clone('a'), sandbox.clone('b')];
    a.sync();
    b.sl(['issue', 'delete', ...idsOf(issues(9))]);
    expect(b.error('sync', 4).records).toHaveLength(9);
    b.sync('--keep-records');
    expect([b.records().length, sandbox.published().length]).toEqual([10, 10]);
  });

  test('that was allowed while offline is not asked about again', () => {
    const { sandbox, a } = team(1, issues(10));
    a.save(issues(1));
    a.git('remote set-url origin nowhere');
    a.error('sync --allow-mass-delete', 5);
    a.git(['remote', 'set-url', 'origin', sandbox.remote.dir]);
    expect(a.sync().outgoing).toHaveLength(9);
  });

  test('pushed with plain git stops each clone until one confirms it', () => {
    const { sandbox, a, b } = team(2, issues(10));
    sandbox.tamper((raw) => raw.save(issues(1)));
    expect([a.error('sync', 4).message, a.records().length]).toEqual([
      expect.stringContaining(`removed by tester in ${sandbox.tip().slice(0, 8)}`),
      10,
    ]);
    a.sync('--allow-mass-delete');
    b.sync();
    expect(b.records()).toHaveLength(1);
  });

  test('gets a prompt on a terminal, or only a warning if the setting says so', () => {
    const { sandbox, a } = team(1, issues(10));
    a.save(issues(1));
    expect(a.onTerminal('sync', '\n').exitCode).toBe(4);
    expect([a.onTerminal('sync', 'keep\n').exitCode, a.records().length]).toEqual([0, 10]);
    a.save(issues(1, 2));
    expect(a.sl('sync', { env: { SL_SYNC_REQUIRE_CONFIRMATION_ON_MASS_DELETE: 'false' } }).stderr).toContain(
      'mass deletion',
    );
    expect(sandbox.published()).toHaveLength(1);
  });
});

describe('what plain git leaves on the remote', () => {
  test('a broken line gives way to the last good version, on old and new clones alike', () => {
    const { sandbox, a, b } = team();
    b.edit(2, { priority: 0 });
    b.sync();
    sandbox.tamper((raw) => raw.write(FILE, raw.read().replace('"Task 2"', '"Task 2')));
    const fresh = sandbox.clone('fresh');
    expect(fresh.json('issue list')).toMatchObject([{}, { title: 'Task 2', priority: 0 }, {}]);
    expect(a.sl('sync').stderr).toContain(`${FILE}:2`);
    syncAll(fresh, b);
    expect([b.read(), b.json('conflicts list')]).toMatchObject([
      a.read(),
      [{ kind: 'broken-line', record_id: id(2), theirs: expect.stringContaining('"Task 2,') }],
    ]);
  });

  test('a symbolic link never reaches a checkout, and a stray file is carried along', () => {
    const { sandbox, a } = team(1);
    sandbox.tamper((raw) => {
      raw.remove(FILE);
      symlinkSync('../../code.txt', raw.path(FILE));
      symlinkSync('..', raw.path('specledger/002-link'));
      raw.write('code.txt', 'stray');
      raw.write('.gitattributes', '* text eol=crlf\n');
    });
    a.sl('issue create Inside --spec 002-link');
    a.sync();
    expect([a.records(), a.read('code.txt'), a.has('.gitattributes')]).toEqual([issues(3), 'code\n', false]);
    expect([
      sandbox.remote.git(`show ${BRANCH}:code.txt`),
      sandbox.published('specledger/002-link/issues.jsonl').length,
    ]).toEqual(['stray', 1]);
  });

  test('a small deletion is applied, and a tracked copy does not bring it back', () => {
    const { sandbox, a } = team(1, [], { [FILE]: toJsonl(issues(3)) });
    sandbox.tamper((raw) => raw.save(issues(2)));
    expect(a.sync().pushed).toBe(false);
    a.git('reset -q --hard');
    expect(idsOf(a.json('issue list'))).toEqual([id(1), id(2)]);
  });

  test('a newer format is refused with a hint to upgrade, and nothing changes', () => {
    const { sandbox, a } = team(1);
    sandbox.tamper((raw) => {
      raw.write('.specledger/ledger/format.json', '{"format_version":2}\n');
      raw.append(issue(4));
    });
    for (const error of [a.error('sync'), sandbox.clone('fresh').error('issue list')])
      expect(error).toMatchObject({ code: 'FORMAT_TOO_NEW', hint: expect.stringContaining('Upgrade') });
    expect(a.json('issue list')).toEqual(issues(3));
  });
});
