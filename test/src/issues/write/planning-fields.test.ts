import { expect, test } from 'vitest';
import { listen } from '../../../support/library.js';
import { id, idsOf, issue, issues, time } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';

test('due dates, estimates, references and own fields are set and cleared, and the removal syncs', () => {
  const [a, b] = team(2, issues(1)).clones;
  a.sl(`update ${id(1)} --due 2030-01-01 --estimate 2h --external-ref OPS-1 --set team=a=b --set __proto__=x`);
  for (const clone of [a, b]) clone.sync();
  expect(b.read()).toContain(
    '"due_at":"2030-01-01","estimated_minutes":120,"external_ref":"OPS-1","team":"a=b","__proto__":"x"',
  );
  const clear = ['--due', '', '--estimate', '', '--external-ref', '', '--unset', 'team', '--unset', '__proto__'];
  expect(b.sl(['update', id(1), ...clear]).stderr).toContain(`replaced the reference OPS-1 of ${id(1)}`);
  a.sl(`update ${id(1)} -p 0`);
  for (const clone of [b, a]) clone.sync();
  expect(a.record(1)).toEqual(issue(1, { priority: 0, updated_at: expect.any(String) }));
  expect(a.error(`update ${id(1)} --set a=1 --set a=2`, 2).message).toContain('two values');
});

test('the library takes them too, and a broken value stops no other edit', async () => {
  const broken = { due_at: 'someday', estimated_minutes: 'long', external_ref: { jira: 7 } };
  const { issues: api, heard } = await listen(solo([issue(1, broken)]));
  expect(await api.update(id(1), { priority: 0, unset: ['taem'] })).toMatchObject({ ...broken, priority: 0 });
  expect(heard()).toContain('no field taem');
  const seen = await api.get(id(1));
  const { issue: saved } = await api.save(id(1), { seen, values: { ...broken, estimated_minutes: '1h' } });
  expect(saved).toMatchObject({ ...broken, estimated_minutes: 60 });
  expect(await api.update(id(1), { estimate: null })).not.toHaveProperty('estimated_minutes');
  const made = await api.create({ title: 'New', spec: '010-a', due: '2020-01-01', estimate: 45, set: { points: 3 } });
  expect(made).toMatchObject({ due_at: '2020-01-01', estimated_minutes: 45, points: 3 });
  expect(idsOf(await api.list({ overdue: true, where: { points: [2, 3] } }))).toEqual([made.id]);
  expect(idsOf(await api.list({ stale: '1h' }))).toEqual([]);
});

test('they come back from CSV as they went, whatever they hold', () => {
  const records = [
    issue(1, { due_at: '2030-01-01', estimated_minutes: 90, external_ref: '007' }),
    issue(2, { due_at: 7, estimated_minutes: '2h', external_ref: 12 }),
  ];
  const other = solo([]);
  other.write('all.csv', solo(records).sl('export --format csv').stdout);
  other.sl('import all.csv');
  expect(other.records()).toEqual(records);
});

test('a dry run shows what would change, refuses what a write would, and neither writes nor syncs', () => {
  const [a] = team(1, [issue(1), issue(2, { priority: 0, notes: 'old' })]).clones;
  const commits = a.commits();
  const env = { SL_SYNC_MODE: 'realtime' };
  a.git('remote set-url origin ../gone.git');
  expect(a.sl(`update ${id(1)} ${id(2)} -p 0 --dry-run`, { env })).toMatchObject({
    stdout: `~ ${id(1)}  Task 1\n    priority: 2 → 0\nThis would change 1 issue. Nothing was written.\n`,
    stderr: '',
  });
  expect(a.sl(`update ${id(2)} --notes new --dry-run`).stderr).toBe('');
  expect(a.error(`update ${id(1)} --parent ${id(1)} --dry-run`).code).toBe(
    a.error(`update ${id(1)} --parent ${id(1)}`).code,
  );
  expect(a.error(`update ${id(1)} --claim --dry-run`, 2).message).toContain('exclude each other');
  expect(a.commits()).toBe(commits);
});

test('lists filter, sort and mark by due dates, own fields, closing, review and questions', () => {
  const question = { id: 'c-1', author: 'ann', created_at: time(1), text: 'Oak?', question: true };
  const place = solo([
    issue(1, { due_at: '2999-01-01', team: 'deck', labels: ['a', 'b'] }),
    issue(2, { due_at: '2020-01-15T00:00:00-08:00', team: 'hull', points: 3 }),
    issue(3, { due_at: 'someday', comments: [question] }),
    issue(4, { status: 'in_progress', submission: { commit: 'abc' } }),
    issue(5, {
      status: 'closed',
      due_at: '2020-01-01',
      closed_at: '2021-06-01T00:00:00Z',
      submission: { commit: 'a' },
    }),
    issue(6, { status: 'closed', closed_at: '2020-06-01T00:00:00Z' }),
  ]);
  const cases = {
    '--all --overdue': [2],
    '--all --in-review': [4],
    '--closed-since 2021-01-01': [5],
    '--where team=deck --where team=hull': [1, 2],
    '--where team=hull --where points=3': [2],
    '--where team=deck --where points=3': [],
    '--where team= --where type=task': [3, 4],
    '--where labels=b': [1],
    '--sort due': [2, 1, 3, 4],
    '--stale 90s -n 1': [1],
    '--stale 9999w': [],
  };
  for (const [flags, numbers] of Object.entries(cases))
    expect(place.json(`list -q ${flags}`), flags).toEqual(numbers.map(id));
  expect(place.json('list --overdue')[0].due_at).toBe('2020-01-15T00:00:00-08:00');
  expect(place.sl('list').stdout).toMatch(/2999-01-01\n.*\[overdue].*\n.*\[needs answer].*\n.*\[in review]/);
  expect(place.sl('list --where taem=deck').stderr).toContain('Did you mean team?');
  expect(place.sl('list --where team=Deck').stderr).toContain('Did you mean deck?');
});
