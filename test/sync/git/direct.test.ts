import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeCommitDirectly } from '../../../sync/git/direct/commit.js';
import { parseConfig } from '../../../sync/git/direct/config.js';
import { readLooseObject, writeLooseObject } from '../../../sync/git/direct/loose-object.js';
import { moveRefsDirectly } from '../../../sync/git/direct/refs.js';
import { importCommits } from '../../../sync/git/fast-import.js';
import { listTree, objectId } from '../../../sync/git/objects.js';
import { findRepository } from '../../../sync/git/repository.js';
import { BRANCH, id } from '../../support/records.js';
import { Sandbox, solo } from '../../support/sandbox.js';

const person = { name: 'Zoë', email: 'z@example.com', when: '1800000000 +0530' };

function repository(flags = '') {
  const { home } = new Sandbox();
  home.git(`init -q ${flags} repo`.replace('  ', ' '));
  const place = home.at('repo');
  return { place, repo: findRepository(place.dir) };
}

function commitOf(repo, contents) {
  const entryOf = (text) => {
    const bytes = Buffer.from(text);
    return { mode: '100644', oid: objectId(repo, bytes), size: bytes.length, unwritten: bytes };
  };
  const files = new Map(
    Object.entries(contents).map(([path, text]) => [path, text === null ? undefined : entryOf(text)]),
  );
  return { author: person, committer: person, message: 'Änderung\n', files };
}

describe('a commit that is written directly', () => {
  const START = { 'a/x': '1', 'a.b': '2', 'a-b/y': '3', 'a0/deep/z': '4', 'é/ü': '5', file: '6' };
  const CHANGES = [
    { 'a/x': 'changed' },
    { 'new/folder/x': '', 'a/w': 'added' },
    { 'a0/deep/z': null },
    { 'a/x': null, a: 'a file in place of the folder' },
    { file: null, 'file/inside': 'a folder in place of the file' },
    { 'é/ü': null, '😀/\uFF5E': 'x', '\uFF5E/😀': 'y' },
    Object.fromEntries(Object.keys(START).map((path) => [path, null])),
  ];

  test.each(['--object-format=sha1', '--object-format=sha256'])('is the one that git writes, with %s', (flags) => {
    const { place, repo } = repository(flags);
    const [commit] = importCommits(repo, undefined, [commitOf(repo, START)]);
    const parent = { commit, entries: listTree(repo, commit) };
    const written = CHANGES.map((change) => writeCommitDirectly(repo, parent, commitOf(repo, change)));
    place.git(['fsck', '--strict', '--no-dangling', ...written]);
    expect(written).toEqual(CHANGES.map((change) => importCommits(repo, commit, [commitOf(repo, change)])[0]));
  });

  test.each([undefined, '{"oid":', 'null', '{"oid":1}'])('gives git a large file whole, with the note %s', (damage) => {
    const { place, repo } = repository();
    const lines = Array.from({ length: 90_000 }, (_, n) => `line ${n}`);
    let [commit] = importCommits(repo, undefined, [commitOf(repo, { 'a/large': lines.join('\n') })]);
    for (const at of [0, 45_000, 90_000]) {
      lines.splice(at, 0, 'added');
      const change = commitOf(repo, { 'a/large': lines.join('\n') });
      commit = writeCommitDirectly(repo, { commit, entries: listTree(repo, commit) }, change);
      const [note] = readdirSync(`${repo.stateDir}/pieces`);
      if (damage) writeFileSync(`${repo.stateDir}/pieces/${note}`, damage);
    }
    place.git(`update-ref refs/heads/kept ${commit}`);
    place.git('fsck --strict');
    place.git('gc -q');
    expect(place.git('show kept:a/large')).toBe(lines.join('\n'));
  });

  test('builds on a packed folder of files, and leaves a packed parent to git', () => {
    const { place, repo } = repository();
    const [packed] = importCommits(repo, undefined, [commitOf(repo, START)]);
    place.git(`update-ref refs/heads/kept ${packed}`);
    place.git('gc -q');
    const on = (commit, change) =>
      writeCommitDirectly(repo, { commit, entries: listTree(repo, commit) }, commitOf(repo, change));
    expect(on(packed, { file: 'changed' })).toBeUndefined();
    const [loose] = importCommits(repo, packed, [commitOf(repo, { file: 'changed' })]);
    expect(on(loose, { 'a0/deep/z': 'changed' })).toBeUndefined();
    expect(on(loose, { 'a/w': 'added' })).toBe(importCommits(repo, loose, [commitOf(repo, { 'a/w': 'added' })])[0]);
  });
});

test('an object of any content reads back, also over an emptied file', () => {
  const { place, repo } = repository();
  const contents = fc
    .sample(fc.uint8Array({ maxLength: 300 }), { seed: 1, numRuns: 20 })
    .map((bytes) => Buffer.from(bytes));
  for (const bytes of [...contents, Buffer.alloc(3_000_000, 0xff)]) {
    const oid = objectId(repo, bytes);
    place.write(`.git/objects/${oid.slice(0, 2)}/${oid.slice(2)}`, '');
    writeLooseObject(repo, { type: 'blob', oid, bytes });
    expect(readLooseObject(repo, 'blob', oid)?.equals(bytes)).toBe(true);
  }
  place.git('fsck --strict --no-dangling');
});

describe('refs that are moved directly', () => {
  function withRefs(flags = '') {
    const { place, repo } = repository(flags);
    const commits = ['one', 'two'].map((message) => {
      place.git(`commit -q --allow-empty -m ${message}`);
      return place.git('rev-parse HEAD');
    });
    for (const name of ['a', 'b']) place.git(`branch ${name} ${commits[0]}`);
    const move = (from = commits[0]) =>
      moveRefsDirectly(
        repo,
        [
          { ref: 'refs/heads/a', to: commits[1], from: undefined },
          { ref: 'refs/heads/b', to: commits[1], from },
        ],
        'sl: a\nreason',
      );
    return { place, commits, move, tips: () => place.git('rev-parse a b').split('\n') };
  }

  test('keep their logs and permissions', () => {
    const { place, commits, move, tips } = withRefs('--shared=group');
    const { mode } = statSync(place.path('.git/refs/heads/a'));
    expect([move(), tips()]).toEqual([true, [commits[1], commits[1]]]);
    expect(place.git('reflog -1 --format=%gs a')).toBe('sl: a reason');
    expect([place.git('rev-parse a@{1}'), statSync(place.path('.git/refs/heads/a')).mode]).toEqual([commits[0], mode]);
  });

  test('all stay if one is elsewhere, locked or packed', () => {
    const { place, commits, move, tips } = withRefs();
    expect(move(commits[1])).toBe(false);
    place.write('.git/refs/heads/b.lock', 'held');
    expect([move(), place.read('.git/refs/heads/b.lock')]).toEqual([false, 'held']);
    place.remove('.git/refs/heads/b.lock');
    expect(place.has('.git/refs/heads/a.lock')).toBe(false);
    place.git('pack-refs --all');
    expect([move(), tips()]).toEqual([false, [commits[0], commits[0]]]);
  });
});

test.each([
  ['[user]\n\tname = Ann  Lee \r\n[core]\nname = x', [['user.name', 'Ann  Lee']]],
  [
    '; note\n[USER]\nName="  Ann # Lee"\nemail =',
    [
      ['user.name', '  Ann # Lee'],
      ['user.email', ''],
    ],
  ],
  ['[user "Sub.Part"]\nflag', [['user.Sub.Part.flag', 'true']]],
  ['[alias]\nx = "!f() { echo \\"hi\\"; }; f" # note', []],
  ['[user]\nname = Ann # Lee', undefined],
  ['[user]\nname = A\\tnn', undefined],
  ['[alias]\nx = a \\\n[user]', undefined],
  ['[user] name = Ann', undefined],
  ['[user.old]\nname = Ann', undefined],
  ['[includeIf "gitdir:~/work/"]\npath = work', undefined],
  ['name = Ann', undefined],
])('the config %j is read as %j, where undefined leaves it to git', (text, expected) => {
  expect(parseConfig(text, /^user\./)).toEqual(expected);
});

test('a usual write starts no git, and a name from an included file still counts', () => {
  const place = solo();
  place.sl(`update ${id(1)} -p 0`);
  const trace = place.path('../trace');
  place.write('../trace', '');
  place.sl(`update ${id(1)} -p 1`, { env: { GIT_TRACE: trace } });
  expect(readFileSync(trace, 'utf8')).toBe('');
  place.write('../work', '[user]\nname = At Work\n');
  place.git(`config include.path ${place.path('../work')}`);
  place.sl(`update ${id(1)} -p 3`);
  expect(place.git(`log -2 --format=%an ${BRANCH}`)).toBe('At Work\ntester');
});
