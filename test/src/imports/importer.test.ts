import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findFaults } from '../../../src/issues/rules/fields.js';
import { openIn } from '../../support/library.js';
import { mutations } from '../../support/mutate.js';
import { FILE, fixture, fromJsonl, id, idsOf, issue, issues, time, toJsonl } from '../../support/records.js';
import { solo, syncAll, team } from '../../support/sandbox.js';

describe('import', () => {
  test('takes what export and list give, byte for byte, and a second time changes nothing', () => {
    const [from, to] = [solo([]), solo([])];
    from.write(FILE, fixture('issues.jsonl'));
    expect(to.json('issue import', { input: from.sl('issue export').stdout })).toEqual({
      created: 4,
      updated: 0,
      skipped: 0,
    });
    expect(to.json('issue import', { input: from.sl('issue list --json').stdout })).toEqual({
      created: 0,
      updated: 0,
      skipped: 4,
    });
    expect([to.read(), to.commits()]).toEqual([fixture('issues.jsonl'), 1]);
  });

  test('of two files takes that of --input, and warns of the other', () => {
    const place = solo([]);
    for (const number of [1, 2]) place.write(`${number}.jsonl`, toJsonl([issue(number)]));
    expect(place.sl('import 1.jsonl --input 2.jsonl').stderr).toContain('"1.jsonl" is ignored, since --input gives');
    expect(idsOf(place.records())).toEqual([id(2)]);
  });

  test('fills in defaults, changes only the given fields, mirrors links and skips what is stale', () => {
    const place = solo([issue(1, { notes: 'kept' }), issue(2, { updated_at: time(9) }), issue(3)]);
    place.sl(`issue delete ${id(3)}`);
    const input = toJsonl([
      { title: 'Bare', blocked_by: [id(2)] },
      { id: id(1), priority: 'P0' },
      issue(2, { title: 'Stale' }),
      issue(3),
    ]);
    expect(place.json('issue import --spec 001-demo', { input })).toEqual({ created: 1, updated: 1, skipped: 2 });
    const [first, second, bare] = place.records();
    expect([first, second, findFaults(bare)]).toMatchObject([
      { priority: 0, notes: 'kept' },
      { title: 'Task 2', blocks: [bare.id] },
      [],
    ]);
    expect(place.json('issue import --skip-existing', { input: toJsonl([{ id: id(1), priority: 5 }]) }).skipped).toBe(
      1,
    );
  });

  test('takes other spellings of times and enumerated values, and stores the ones that Go reads', () => {
    const place = solo([]);
    place.sl('issue import', {
      input: toJsonl([issue(1, { status: 'OPEN', created_at: '2026-02-01 05:30:00.5+0530' })]),
    });
    expect(place.record(1)).toMatchObject({ status: 'open', created_at: '2026-02-01T05:30:00.5+05:30' });
  });

  test('is all or nothing, and names the line', () => {
    const place = solo();
    const inputs = [
      [[issue(4), issue(5, { status: 'done' })], /standard input:2: status must be one of/],
      [[issue(4, { blocked_by: [id(5)] }), issue(5, { blocked_by: [id(4)] })], /cycle/],
      [[issue(4), issue(5, { spec_context: '../x' })], /:2: spec_context/],
    ];
    for (const [records, message] of inputs)
      expect(place.error('issue import', 1, { input: toJsonl(records) }).message).toMatch(message);
    expect(place.json('issue list')).toEqual(issues(3));
  });

  test.each([
    ['allow', [4, 5]],
    ['skip', []],
    ['strict', []],
    ['resurrect', [9, 4, 5]],
  ])('handles orphans as the setting %s says', (handling, expected) => {
    const place = solo(issues(1));
    const input = toJsonl([issue(4, { parentId: id(9) }), issue(5, { parentId: id(4) })]);
    place.sl('issue import', {
      input,
      env: { SL_IMPORT_ORPHAN_HANDLING: handling },
      exit: handling === 'strict' ? 1 : 0,
    });
    expect(idsOf(place.json('issue list')).slice(1)).toEqual(expected.map(id));
  });
});

test('an export is sorted by id, and its CSV runs no formula', () => {
  const place = solo([issue(2, { title: '=1+1', assignee: ' @x', notes: 'a,"b"\nc' }), issue(1, { title: 'é' })]);
  expect(idsOf(fromJsonl(place.sl('issue export').stdout))).toEqual([id(1), id(2)]);
  place.sl('issue export -o out.csv');
  expect(place.read('out.csv')).toMatch(/^\uFEFFid,title,[^]*,'=1\+1,.*,' @x,.*,"a,""b""\nc",/);
});

describe('migrating from Beads', () => {
  const beads = fixture('beads/dependencies.jsonl') + fixture('beads/blocks.jsonl');

  test('keeps types, links, comments, unknown fields and the originals of what has no equal', () => {
    const place = solo([]);
    place.write('.beads/issues.jsonl', beads);
    expect([place.json('issue migrate --dry-run').migrated, place.json('issue list')]).toEqual([5, []]);
    expect(place.json('issue migrate')).toMatchObject({
      migrated: 5,
      skipped: 1,
      specs: { '007-kiln': 1, migrated: 4 },
    });
    const migrated = place.json('issue list');
    const [epic, chore, bug, order, calibrate] = migrated;
    expect(chore).toMatchObject({
      issue_type: 'task',
      status: 'open',
      parentId: epic.id,
      blocked_by: [bug.id],
      external_ref: 'wiki-12',
      comments: [{ author: 'bot' }],
    });
    expect(chore.beads_migration).toMatchObject({
      original_id: 'kb-2',
      original: { issue_type: 'chore', status: 'deferred', dependencies: [{}, {}, { type: 'supersedes' }] },
    });
    expect([bug, epic, order]).toMatchObject([
      { blocks: [chore.id], discovered_from: [epic.id] },
      { related: [bug.id] },
      { issue_type: 'feature', blocks: [calibrate.id] },
    ]);
    expect([migrated.flatMap((record) => findFaults(record)), place.read('.beads/issues.jsonl')]).toEqual([[], beads]);
  });

  test('twice, or on two clones, makes no duplicate, no conflict and no deleted issue again', () => {
    const { a, b } = team(2, [], { '.beads/issues.jsonl': beads });
    for (const clone of [a, b]) clone.sl('issue migrate');
    expect(syncAll(a, b)[1].conflicts).toEqual([]);
    b.sl(`issue delete ${b.json('issue list')[0].id}`);
    expect([b.json('issue migrate').migrated, b.json('issue list').length]).toEqual([0, 4]);
  });
});

describe('repair', () => {
  test('merges conflict markers, keeps the record of a broken line, and reports the rest', () => {
    const place = solo();
    place.sync();
    const sides = [{ priority: 0 }, {}, { assignee: 'x' }].map((fields) => toJsonl([issue(1, fields)]));
    const damaged = `<<<<<<< HEAD\n${sides[0]}||||||| base\n${sides[1]}=======\n${sides[2]}>>>>>>> other\n{"id":"${id(2)}","ti\n${toJsonl(issues(2, 3)).replace('\n', '')}`;
    place.write(FILE, damaged);
    const [result] = place.json('issue repair');
    expect(result).toMatchObject({ recovered: 3, kept_from_ledger: [id(2)], skipped: [{ line: 8 }] });
    expect(place.records()).toEqual([
      issue(1, { priority: 0, assignee: 'x', updated_at: expect.any(String) }),
      ...issues(3, 2),
    ]);
    expect(place.run('cat', [result.backup]).stdout).toBe(damaged);
  });

  test('fuzzed: it always leaves a readable export', async () => {
    const place = solo([]);
    const ledger = await openIn(place.sandbox, place);
    for (const bytes of fc.sample(mutations([fixture('issues.jsonl')]), {
      seed: 11,
      numRuns: Number(process.env.FUZZ_RUNS ?? 3000) / 60,
    })) {
      place.write(FILE, bytes);
      await ledger.issues.repair();
      await expect(ledger.sync()).resolves.toMatchObject({ state: 'no-remote' });
    }
  });
});
