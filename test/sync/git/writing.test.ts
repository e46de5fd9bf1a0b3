import { expect, test } from 'vitest';
import { importCommits } from '../../../sync/git/fast-import.js';
import { listTree, objectId } from '../../../sync/git/objects.js';
import { BRANCH, id } from '../../support/records.js';
import { Sandbox, solo } from '../../support/sandbox.js';
import { repoAt } from './repo.js';

const person = { name: 'Zoë', email: 'z@example.com', when: '1800000000 +0530' };

function commitOf(repo, contents) {
  const entryOf = (text) => {
    const bytes = Buffer.from(text);
    return { mode: '100644', oid: objectId(repo, bytes), size: bytes.length, unwritten: bytes };
  };
  const files = new Map(Object.entries(contents).map(([path, text]) => [path, entryOf(text)]));
  return { author: person, committer: person, message: 'Änderung\n', files };
}

test.each(['sha1', 'sha256'])('a file of any size is stored as it is, whatever the filters say, with %s', (format) => {
  const { home } = new Sandbox();
  home.git(`init -q --object-format=${format} repo`);
  const place = home.at('repo');
  place.write('.git/info/attributes', '* text eol=lf filter=broken\n');
  place.git('config filter.broken.clean false');
  place.git('config filter.broken.required true');
  const repo = repoAt(place);
  const contents = { empty: '', 'é/small': 'a\r\n', large: 'a\r\n'.repeat(10 ** 5), huge: 'a\r\n'.repeat(2 ** 21) };
  const planned = commitOf(repo, contents);
  const [commit] = importCommits(repo, undefined, [planned]);
  place.git(['fsck', '--strict', '--no-dangling', commit]);
  const stored = listTree(repo, commit);
  for (const [path, { oid, size }] of planned.files) expect(stored.get(path)).toMatchObject({ oid, size });
});

test("a name from a file that git's config includes is the author", () => {
  const place = solo();
  place.sl(`update ${id(1)} -p 1`);
  place.write('../work', '[user]\nname = At Work\n');
  place.git(`config include.path ${place.path('../work')}`);
  place.sl(`update ${id(1)} -p 3`);
  expect(place.git(`log -2 --format=%an ${BRANCH}`)).toBe('At Work\ntester');
});
