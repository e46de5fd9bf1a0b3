import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BRANCH, FILE, id, issue, issues, time } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';

const faults = (place, flags = '') =>
  place.json(`doctor ${flags}`, { exit: 1 }).findings.filter(({ level }) => level === 'fault');

test('a sound clone has no faults', () => {
  const { a } = team(1);
  a.sl('hooks install');
  expect(new Set(a.json('doctor').findings.map(({ level }) => level))).toEqual(new Set(['ok']));
});

test('it changes nothing by itself, and --fix mends the worktree, the locks and the exports', () => {
  const { a } = team(1);
  a.remove('.git/specledger/worktree');
  a.write(`.git/refs/heads/${BRANCH}.lock`, '');
  utimesSync(a.path(`.git/refs/heads/${BRANCH}.lock`), 1, 1);
  a.append(issue(1, { title: 'Twice', updated_at: time(5) }));
  a.write(FILE, `${a.read()}oops\n`);
  expect(faults(a).map(({ check }) => check)).toEqual(['locks', 'worktree', 'exports', 'exports']);
  expect([a.has('.git/specledger/worktree'), a.commits()]).toEqual([false, 1]);
  a.sl('doctor --fix');
  expect([a.json('doctor').ok, a.records().map(({ title }) => title)]).toEqual([true, ['Twice', 'Task 2', 'Task 3']]);
});

test('it names invalid records, dangling links and cycles, and their remedies work', () => {
  const cycle = [issue(2, { parentId: id(3) }), issue(3, { parentId: id(2) })];
  const place = solo([issue(1, { priority: 9, blocked_by: [id(8)] }), ...cycle]);
  const [invalid, ...links] = faults(place);
  expect([invalid.message, links.map(({ message }) => message)]).toEqual([
    expect.stringMatching(/SL-000001.*priority/),
    [expect.stringContaining('dangling'), expect.stringContaining('cycle')],
  ]);
  for (const { remedy } of links) place.sl(/`sl (.*?)`/.exec(remedy)[1]);
  place.sl(`issue update ${id(1)} -p 0`);
  place.sl('doctor');
});

test('it finds one id in two files, a rewritten remote and a faulty setting', () => {
  const { sandbox, a } = team(1);
  sandbox.tamper((raw) => raw.save(issues(1), 'specledger/002-b/issues.jsonl'));
  a.sync();
  expect(faults(a)).toMatchObject([{ message: expect.stringContaining('duplicate') }]);
  a.sl('doctor --fix');
  expect(new Set(a.json('issue list').map((record) => record.id)).size).toBe(4);
  sandbox.remote.git(`update-ref -d refs/heads/${BRANCH}`);
  expect(faults(a)).toMatchObject([{ check: 'remote', remedy: expect.stringContaining('sl recover') }]);
  a.write('.specledger/config.yaml', 'sync: { mode: fast }\n');
  expect(faults(a)).toMatchObject([{ check: 'settings' }]);
});

test('on a data branch that was never published, only its own commits are still to push', () => {
  const { a } = team(1);
  a.sl('branch create plan --switch');
  a.sl(`update ${id(1)} -p 0`);
  expect(a.sl('doctor', { exit: 'any' }).stdout.replace(/\s+/g, ' ')).toContain('1 commit to push, 0 to pull');
});

test('--fix completes a link, but makes no blocker of the half that the Go program leaves of "related"', () => {
  const place = solo([issue(1, { blocks: [id(2)] }), issue(2, { blocks: [id(1)], related: [id(3)] }), issue(3)]);
  place.sync();
  place.edit(1, { blocks: undefined });
  place.sl('doctor --fix');
  expect(place.records().filter((record) => record.blocked_by)).toEqual([]);
  expect(place.record(3).related).toEqual([id(2)]);
  place.sl(`issue unlink ${id(2)} blocks ${id(1)}`);
  expect(place.record(2).blocks).toBeUndefined();
});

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
