import { expect, test } from 'vitest';
import { BRANCH, id, issue, time } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';

const FUTURE = '.specledger/future';
const TOMBSTONES = '.specledger/ledger/tombstones.jsonl';
const rewind = (sandbox, commit) => sandbox.remote.git(`update-ref refs/heads/${BRANCH} ${commit}`);
const titles = (records) => records.map(({ title }) => title).toSorted();
const writeFuture = (sandbox, files) =>
  sandbox.tamper((raw) => Object.entries(files).forEach(([name, text]) => raw.write(`${FUTURE}/${name}`, text)));

test('files from a newer version that are gone or rewound stop the sync, and --merge brings them back', () => {
  const { sandbox, a } = team(1);
  writeFuture(sandbox, { rewound: 'old', forked: 'old', same: 'old', ahead: 'old' });
  const before = sandbox.tip();
  writeFuture(sandbox, { rewound: 'new', forked: 'new', gone: 'new' });
  a.sync();
  rewind(sandbox, before);
  writeFuture(sandbox, { forked: 'other', ahead: 'other' });
  expect(a.error('sync', 4).records).toMatchObject(
    expect.arrayContaining(['gone', 'rewound'].map((name) => expect.objectContaining({ id: `${FUTURE}/${name}` }))),
  );
  expect(a.json('recover').lost_on_remote).toHaveLength(2);
  a.sl('recover --merge');
  const contents = ['rewound', 'gone', 'forked', 'ahead'].map((name) =>
    sandbox.remote.git(`show ${BRANCH}:${FUTURE}/${name}`),
  );
  expect(contents).toEqual(['new', 'new', 'other', 'other']);
  expect(a.json('conflicts list')).toMatchObject([{ record_id: `${FUTURE}/forked`, ours: 'new' }]);
});

test('a value that a squash may have hidden is named until someone recovers, and only then published', () => {
  const { sandbox, a, b } = team();
  const before = sandbox.tip();
  a.sl(`issue update ${id(1)} -p 0`);
  a.sync();
  rewind(sandbox, before);
  b.sl(`issue update ${id(1)} -p 3 --title Other`);
  b.sync();
  sandbox.squash();
  const lost = { record_id: id(1), field: 'priority', ours: 0, theirs: 3, kept: 'theirs' };
  const unseen = [{ id: id(1), fields: ['priority'] }];
  expect(a.sync()).toMatchObject({ rewritten: true, pushed: false, conflicts: [], unseen });
  for (const command of ['sync', 'status']) expect(a.sl(command).text).toMatch(/SL-000001[^]*sl recover --merge/);
  for (const way of ['--accept-rewrite', '--undo']) a.sl(`recover ${way}`);
  for (const command of ['sync status', 'recover']) expect(a.json(command).unseen).toMatchObject(unseen);
  a.sl('recover --merge');
  expect(sandbox.published('.specledger/ledger/conflicts.jsonl')).toContainEqual(expect.objectContaining(lost));
  expect(a.sync()).not.toHaveProperty('unseen');
  expect(a.record(1)).toMatchObject({ priority: 3, title: 'Other' });
  expect(a.json(`log ${id(1)}`).slice(-3)).toMatchObject([{ message: 'Squash' }, { lost: ['priority'] }, {}]);
});

test('a value that an earlier squash has swallowed is named too, when a rewrite replaces it', () => {
  const { sandbox, a, b } = team();
  const before = sandbox.tip();
  a.sl(`issue update ${id(1)} -p 0`);
  a.sync();
  sandbox.squash();
  a.sync();
  rewind(sandbox, before);
  b.sl(`issue update ${id(1)} --title Other`);
  b.sync();
  expect(a.sync().unseen).toMatchObject([{ id: id(1), fields: expect.arrayContaining(['priority']) }]);
});

test('a value that was replaced under the same time may be a secret, so it is not published again unasked', () => {
  const { sandbox, a } = team(1);
  a.sl(`issue update ${id(1)} --assignee hunter2`);
  a.sync();
  sandbox.tamper((raw) => raw.save(raw.records().with(0, { ...raw.record(1), assignee: 'redacted' })));
  sandbox.squash();
  expect(a.sync().unseen).toMatchObject([{ id: id(1), fields: ['assignee'] }]);
  a.sl('recover --accept-rewrite --yes');
  expect(a.sync()).not.toHaveProperty('unseen');
  expect(sandbox.remote.git(`log -p ${BRANCH}`)).not.toContain('hunter2');
});

/** Deletes issue 1 and gives its id to a new issue. */
function reuse(clone, generation) {
  clone.sl(`issue delete ${id(1)}`);
  clone.append(issue(1, { title: `Holder ${generation}`, created_at: time(generation), updated_at: time(generation) }));
  clone.sync();
}

test('no record that held an id comes back, whichever of them a rewind puts on the remote', () => {
  const { sandbox, a } = team(1);
  const first = sandbox.tip();
  reuse(a, 2);
  const second = sandbox.tip();
  const recoverFrom = (commit) => {
    rewind(sandbox, commit);
    a.error('sync', 4);
    expect(a.json('recover --merge').sync.renamed).toEqual([]);
    return titles(sandbox.published());
  };
  expect(recoverFrom(first)).toEqual(['Holder 2', 'Task 2', 'Task 3']);
  a.sl(`issue delete ${id(1)}`);
  a.sync();
  expect([recoverFrom(first), recoverFrom(second)]).toEqual([
    ['Task 2', 'Task 3'],
    ['Task 2', 'Task 3'],
  ]);
});

test('a deleted record that was edited comes back with a conflict, though a squash gave its id to another', () => {
  const { sandbox, a, b } = team();
  reuse(a, 2);
  sandbox.squash();
  b.sl(`update ${id(1)} -p 0`);
  const { renamed, conflicts } = b.json('recover --merge').sync;
  expect(titles(sandbox.published()).toSorted()).toEqual(['Holder 2', 'Task 1', 'Task 2', 'Task 3']);
  expect(conflicts).toMatchObject([{ record_id: renamed[0].to, kind: 'delete-edit' }]);
});

const reusedTwice = scenario(() => {
  const { sandbox, a, b } = team();
  reuse(a, 2);
  reuse(a, 3);
  return { sandbox, b };
});

test.each(['squashed', 'overwritten by an older version'])(
  'a clone that still holds the first of three records drops it, though its tombstone was %s',
  (how) => {
    const { sandbox, b } = reusedTwice();
    if (how === 'squashed') sandbox.squash();
    else {
      const tombstones = (raw) => raw.records(TOMBSTONES).filter(({ earlier }) => !earlier);
      sandbox.tamper((raw) => raw.save(tombstones(raw), TOMBSTONES));
    }
    b.sl('recover --merge');
    expect(titles(sandbox.published())).toEqual(['Holder 3', 'Task 2', 'Task 3']);
  },
);
