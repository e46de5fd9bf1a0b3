import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { openIn } from '../../../support/library.js';
import { FILE, id, idsOf, issue, issues, SPEC, time, toJsonl } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';

const numbers = (records) => idsOf(records).map((text: string) => Number(text.slice(3)));
const closed = { status: 'closed', closed_at: time(5) };
const under = (parent: number) => ({ parentId: id(parent) });
const after = (...blockers: number[]) => ({ blocked_by: blockers.map(id) });

test('ready counts claims, deferral, children, ancestors and gates, and ends on cycles', () => {
  const place = solo([
    issue(1, { status: 'in_progress', assignee: 'bob' }),
    issue(2, { issue_type: 'epic', ...after(1) }),
    issue(3, { ...under(2), ...closed }),
    issue(4, under(3)),
    issue(5, after(6)),
    issue(6, under(5)),
    issue(7, { ...closed, step_type: 'gate', ...after(1, 8) }),
    issue(8, { ...closed, step_type: 'gate', ...after(7) }),
    issue(9, after(8)),
    issue(10, { ...closed, ...after(1) }),
    issue(11, after(10)),
    issue(12, { deferred: true }),
    issue(13, under(12)),
    issue(14, { defer_until: '2999-01-01' }),
    issue(15, { defer_until: '2001-01-01' }),
    issue(16, { assignee: 'bob' }),
    issue(17, { assignee: 'ANN', priority: 4 }),
    issue(18, under(19)),
    issue(19, under(18)),
    issue(20, under(19)),
  ]);
  expect(numbers(place.json('ready --actor ann'))).toEqual([17, 6, 11, 15, 20]);
  expect(numbers(place.json('ready -a bob'))).toEqual([16]);
  expect(place.json('blocked').map((row) => [row.id, row.waits_for.map((blocker) => blocker.via)])).toEqual([
    [id(2), [undefined]],
    [id(4), [id(2)]],
    [id(5), [undefined]],
    [id(9), [id(7)]],
  ]);
  expect(numbers(place.json('issue ready').map((row) => row.issue))).toEqual([1, 4, 6, 9, 11, 15, 16, 18, 19, 20, 17]);
  expect(place.json('stats --actor ann')).toMatchObject({ ready: 5, blocked: 4 });
  expect(place.json('status --actor ann')).toMatchObject({ mine: [{ id: id(17) }], ready: 5, blocked: 4, deferred: 3 });
});

test('the values of one filter are a union, and filters combine', async () => {
  const place = solo([
    issue(1, { labels: ['ui', 'auth'], assignee: 'Cat', issue_type: 'bug', priority: 0 }),
    issue(2, { labels: ['ui'], assignee: 'Lee, Ann', status: 'in_progress', ...under(1) }),
    issue(3, { labels: ['auth'], updated_at: new Date().toISOString(), ...under(2) }),
    issue(4, closed),
  ]);
  const notices: string[] = [];
  const ledger = await openIn(place.sandbox, place, { actor: 'cat', onNotice: ({ hint }) => notices.push(hint) });
  const cases: [object, number[]][] = [
    [{ status: ['closed', 'in-progress'] }, [2, 4]],
    [{ status: 'in_progress', closed: true }, [2, 4]],
    [{ type: 'bug,task', priority: ['P0', 1] }, [1]],
    [{ labels: ['ui,auth'] }, [1]],
    [{ anyLabels: ['ui,auth'] }, [1, 2, 3]],
    [{ assignee: ['@me', 'lee, ann'] }, [1, 2]],
    [{ assignee: '' }, [3, 4]],
    [{ mine: true }, [1]],
    [{ parent: id(1) }, [2]],
    [{ parent: id(1), recursive: true }, [2, 3]],
    [{ since: '1h' }, [3]],
    [{ stale: 1 }, [1, 2]],
    [{ sort: 'updated,-id', limit: 2 }, [3, 4]],
    [{ limit: 0 }, [1, 2, 3, 4]],
    [{ spec: '001-dmo' }, []],
    [{ assignee: 'cta' }, []],
  ];
  for (const [filter, wanted] of cases)
    expect([filter, numbers(await ledger.issues.list(filter))]).toEqual([filter, wanted]);
  expect(notices).toEqual(expect.arrayContaining([`Did you mean ${SPEC}?`, 'Did you mean Cat?']));
  await expect(ledger.issues.list({ status: '' })).rejects.toMatchObject({ code: 'INVALID_INPUT' });
  expect(numbers(place.json('list -l ui -l auth'))).toEqual([1, 2, 3]);
  expect(numbers(place.json('issue list -l ui -l auth'))).toEqual([1]);
});

test('a list is brief, says how many more there are, and gives the title the room', () => {
  const title = 'A title of more than fifty letters that is still shown whole';
  const comments = [{ id: 'c1', author: 'bob', created_at: time(1), text: 'Met at the Café Noir' }];
  const place = solo([
    issue(1, { title: 'The epic', issue_type: 'epic', description: 'Long', assignee: 'bob', comments }),
    issue(2, { title, ...under(1) }),
    issue(3, { ...closed, ...under(1) }),
    ...issues(50, 4),
  ]);
  place.git('checkout -qb 123-fix-login');
  const { stdout, stderr } = place.sl('list --json');
  expect(JSON.parse(stdout)).toHaveLength(50);
  expect(stdout).not.toMatch(/description|comments/);
  expect(stderr).toContain('2 more');
  expect(place.json('list -n 1 --fields id,description,notes')).toEqual([
    { id: id(1), description: 'Long', notes: null },
  ]);
  expect(place.json('list -n 0 --all --full').map((row) => row.description)).toEqual([
    'Long',
    ...Array(52).fill(undefined),
  ]);
  const screen = place.sl('list', { env: { COLUMNS: '80' } }).stdout;
  for (const part of [title, '[epic 1/2, bob]', '2 more']) expect(screen).toContain(part);
  expect(screen.split('\n').filter((line) => stringWidth(line) > 80)).toEqual([]);
  expect(place.sl('issue list').stderr).toContain('--all');
  expect(place.sl('search cafe').stdout).toContain('comments: bob: Met at the Café Noir');
  expect(numbers(place.json(`dep tree ${id(2)}`))).toEqual([2, 1]);
  expect(place.sl('export').stdout.trim().split('\n')).toHaveLength(53);
});

test('the home screen names all that needs attention', () => {
  const { a: place } = team(1, [issue(1, { status: 'in_progress', assignee: 'bob' }), issue(2)]);
  place.git(['commit', '-q', '--allow-empty', '-m', `Fixes ${id(2)}`]);
  place.git('update-ref refs/remotes/origin/main HEAD');
  place.write('.beads/issues.jsonl', '');
  place.sl('hooks uninstall');
  place.sl(`issue update ${id(2)} -p 0`);
  const home = place.json('status');
  expect(home).toMatchObject({ unpublished: 1, conflicts: 0, beads_to_migrate: true, last_sync: expect.any(String) });
  expect([numbers(home.stale_claims), numbers(home.closed_in_code)]).toEqual([[1], [2]]);
  const screen = place.sl('status').stdout;
  for (const part of ['1 unpublished change:', 'sl hooks install', 'sl issue migrate', 'sl release', 'sl close'])
    expect(screen).toContain(part);
});

test('a long list of ready issues is one JSON text, and keeps every digit when it comes from an extract', () => {
  const place = solo([]);
  const records = issues(130).map((record) => ({ ...record, description: 'é'.repeat(200) }));
  place.write(FILE, toJsonl(records).replace('"priority":2', '"priority":2,"big":12345678901234567891'));
  // The first run makes the extract, and the second reads it.
  for (let run = 1; run <= 2; run++) {
    const { stdout } = place.sl('issue ready --all --json');
    const text = stdout.replace('12345678901234567891', '1');
    expect(JSON.parse(text).map((row) => row.issue)).toEqual([{ ...records[0], big: 1 }, ...records.slice(1)]);
    expect(text).toBe(`${JSON.stringify(JSON.parse(text), null, 2)}\n`);
  }
});

test('groups of look-alikes come first where work can still be spared', async () => {
  const pair = (first, title, ...states) => states.map((state, n) => issue(first + n, { title, ...state }));
  const place = solo([
    ...pair(1, 'Both of these are done', closed, closed),
    ...pair(3, 'One is left to do here', closed, {}),
    issue(5, { title: 'Repair the login form' }),
    issue(6, { title: 'Repair the logon forms' }),
  ]);
  const groups = await (await openIn(place.sandbox, place)).issues.duplicates();
  expect(groups.map((group) => numbers(group.issues).toSorted((a, b) => a - b))).toEqual([
    [5, 6],
    [3, 4],
    [1, 2],
  ]);
});
