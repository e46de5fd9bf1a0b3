import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BRANCH, id, issue } from '../../../support/records.js';
import { solo, team } from '../../../support/sandbox.js';

const INDEX = '.git/specledger/history1';

/** The command's JSON, and the git commands that it started. */
function traced(place, line) {
  place.write('../trace', '');
  const json = place.json(line, { env: { GIT_TRACE: place.path('../trace') } });
  return { json, trace: place.read('../trace') };
}

test('git compares each commit once, and an index that is damaged or missing changes no answer', () => {
  const place = solo();
  for (const priority of [0, 1, 3]) place.sl(`update ${id(1)} -p ${priority}`);
  const first = traced(place, `log ${id(1)}`);
  expect(first.json).toHaveLength(4);
  expect(first.trace).toContain('diff-tree');
  for (const line of [`log ${id(1)}`, `log ${id(2)}`, `blame ${id(1)}`, 'log'])
    expect(traced(place, line).trace).not.toContain('diff-tree');

  const files = readdirSync(place.path(INDEX)).map((name) => place.path(`${INDEX}/${name}`));
  const saved = files.map((file) => readFileSync(file, 'latin1'));
  const damages = [
    (text) => text.slice(0, -40),
    (text) => text.replaceAll(id(1), id(7)),
    (_, at) => saved.at(at - 1),
    () => '',
  ];
  for (const damage of damages) {
    for (const [at, file] of files.entries()) writeFileSync(file, damage(saved[at], at), 'latin1');
    expect(place.json(`log ${id(1)}`)).toEqual(first.json);
  }
  rmSync(place.path(INDEX), { recursive: true });
  place.write(INDEX, 'in the way');
  expect(place.json(`log ${id(1)}`)).toEqual(first.json);
});

test('commits that have left the history leave the log, though the index still has them', () => {
  const { a, b } = team();
  a.sl(`update ${id(1)} -p 0`);
  const [unpublished] = a.json(`log ${id(1)}`);
  b.sl(`update ${id(1)} --notes theirs`);
  b.sync();
  a.sync();
  const commits = a.json(`log ${id(1)}`).map(({ commit }) => commit);
  expect(commits.slice(0, 2)).toEqual(a.git(`rev-list -2 ${BRANCH}`).split('\n'));
  expect(commits).not.toContain(unpublished.commit);
});

test.each(['blob:none', 'tree:0'])('blame in a clone made with --filter=%s fetches all versions at once', (filter) => {
  const { sandbox, a } = team(1, [issue(1)]);
  for (const word of ['one', 'two', 'three', 'four']) a.sl(`update ${id(1)} --notes ${word}`);
  a.sync();
  sandbox.remote.git('config uploadpack.allowFilter true');
  const thin = sandbox.clone('thin', `--filter=${filter}`);
  thin.sl('list');
  const { json, trace } = traced(thin, `blame ${id(1)}`);
  expect(json).toEqual(a.json(`blame ${id(1)}`));
  expect(trace.match(/built-in: git upload-pack/g)).toHaveLength(1);
  thin.git('fsck --strict');
});

test('a partial clone fetches only the file that is asked about, keeps it packed, and asks nothing for its own', () => {
  const { sandbox, a } = team(1, [issue(1)]);
  const other = a.json('create Other --spec 002-other').id;
  for (const word of ['one', 'two']) a.sl(`update ${id(1)} ${other} --notes ${word}`);
  a.sync();
  sandbox.remote.git('config uploadpack.allowFilter true');
  const thin = sandbox.clone('thin', '--filter=blob:none');
  const own = thin.json('create Mine --spec 003-mine').id;
  const missing = () => thin.git(`rev-list --objects --missing=print ${BRANCH}`).match(/^\?/gm).length;
  const [before, loose] = [missing(), thin.git('count-objects')];
  expect(traced(thin, `log ${own}`).trace).not.toContain('upload-pack');
  expect(thin.json(`log ${other}`)).toHaveLength(3);
  expect([missing(), thin.git('count-objects')]).toEqual([before - 2, loose]);
  expect(before).toBe(4);
});
