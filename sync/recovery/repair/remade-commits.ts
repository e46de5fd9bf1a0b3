// A power cut most often takes the newest commit. The reflog has its parent, subject and time, and a worktree its tree.
import { identityLine } from '../../git/commits.js';
import type { ReflogEntry } from '../../git/integrity/reflogs.js';
import { objectId } from '../../git/objects.js';
import { git } from '../../git/runner.js';
import type { Survey } from '../../store/damage.js';
import type { Store } from '../../store/store.js';
import { messageInReflog } from '../../store/versions/sources.js';

// The ref moves a moment after the commit is made.
const SECONDS_EARLIER = [0, 1, 2, 3];

/** Writes each lost commit that can be put together to the very same id. */
export function remakeCommits(store: Store, { graph, reflogs }: Survey, trees: ReadonlyMap<string, string>): void {
  for (const entry of reflogs.flatMap(({ entries }) => entries)) {
    const { to = '' } = entry;
    const tree = graph.lost.has(to) ? trees.get(to) : undefined;
    const input = tree && guesses(store, tree, entry).find((bytes) => objectId(store.repo, bytes, 'commit') === to);
    if (input) git(store.repo, ['hash-object', '-w', '-t', 'commit', '--stdin'], { input });
  }
}

function guesses({ identity }: Store, tree: string, entry: ReflogEntry): Buffer[] {
  const [, seconds, zone] = /(\d+) (\S+)$/.exec(entry.identity ?? '') ?? [];
  const links = `tree ${tree}\n${entry.from === undefined ? '' : `parent ${entry.from}\n`}`;
  return SECONDS_EARLIER.map((earlier) => {
    const when = `${Number(seconds) - earlier} ${zone}`;
    const [author, committer] = [identity.author(), identity.committer()].map((who) => identityLine({ ...who, when }));
    return Buffer.from(`${links}author ${author}\ncommitter ${committer}\n\n${messageInReflog(entry.message ?? '')}`);
  });
}
