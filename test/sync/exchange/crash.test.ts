import { expect, test } from 'vitest';
import { BRANCH, id, issue } from '../../support/records.js';
import { team } from '../../support/sandbox.js';
import { scenario } from '../../support/scenario.js';
import { atEveryStep } from '../../support/steps.js';

const diverged = scenario(() => {
  const { sandbox, a, b } = team();
  a.sl(`issue update ${id(1)} --append-notes theirs --title Theirs`);
  a.sync();
  b.sl(`issue update ${id(1)} --append-notes ours --title Ours`);
  b.sl(`issue delete ${id(2)}`);
  b.append(issue(4));
  return { sandbox, b };
});

function expectWhole(clone, step) {
  clone.sync();
  const published = clone.sandbox.published();
  expect(published, `step ${step}`).toMatchObject([
    { notes: 'theirs\nours', title: 'Ours' },
    { id: id(3) },
    { id: id(4) },
  ]);
  expect([clone.records(), clone.commits()], `step ${step}`).toEqual([published, 5]);
  expect(clone.git(`show ${BRANCH}:.specledger/ledger/conflicts.jsonl`).split('\n')).toHaveLength(1);
}

test('after a kill at any step of a sync, the next one finishes the job', () => {
  const { sandbox, b } = diverged();
  atEveryStep(
    sandbox,
    [b, sandbox.remote],
    (step) => b.interfered('sync', { KILL_AT_STEP: step }),
    (_, step) => expectWhole(b, step),
  );
});

test('a disk that fills up at any write gives a clear error, and loses nothing', () => {
  const { sandbox, b } = diverged();
  atEveryStep(
    sandbox,
    [b, sandbox.remote],
    (step) => b.interfered('sync', { FAIL_AT_WRITE: step }),
    ({ exitCode, stderr }, step) => {
      // What fails after the commit point is a warning.
      const errors = stderr.replace(/^warning: .*(?:disk is full|ENOSPC).*\n/gm, '');
      expect(errors).toMatch(exitCode === 0 ? /^$/ : /^error: The disk is full.*\nhint: .*\n$/);
      expectWhole(b, step);
    },
  );
});

test("a kill at any step of a clone's first sync is no obstacle", () => {
  const { sandbox } = team(1);
  const fresh = sandbox.clone('fresh');
  atEveryStep(
    sandbox,
    [fresh],
    (step) => fresh.interfered('sync', { KILL_AT_STEP: step }),
    () => {
      expect([fresh.sync().pushed, fresh.records()]).toEqual([false, sandbox.published()]);
    },
  );
});

test('the locks that a killed git leaves are cleared, and so is a ref that a power cut emptied', () => {
  const { sandbox, a } = team(1);
  a.sl(`issue update ${id(1)} -p 0`);
  for (const ref of [
    `refs/heads/${BRANCH}`,
    `refs/specledger/synced/origin/${BRANCH}`,
    'worktrees/specledger.ledger/HEAD',
  ])
    a.write(`.git/${ref}.lock`, '');
  a.write(`.git/refs/heads/${BRANCH}`, '');
  a.edit(2, { priority: 0 });
  a.sync();
  expect(sandbox.published().map(({ priority }) => priority)).toEqual([0, 0, 2]);
});
