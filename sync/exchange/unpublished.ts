// Rewrites the commits that only this clone has, into a form that a remote with rules will take.
import { textOf } from '../../merge/codec/json.js';
import { type Commit, independentCommits, isMerge } from '../git/commits.js';
import { gitText } from '../git/runner.js';
import type { Remote, Store } from '../store/store.js';
import type { Transaction } from '../ledger/transaction.js';
import { TAGS } from '../records/bookkeeping.js';
import { commitMessage, CommitWriter } from '../store/commit-writer.js';
import { lineTrailersOf, SQUASH_TRAILER, withTrailers, writeTrailersOf } from '../store/versions/sources.js';
import { Draft } from '../records/draft.js';
import { diffTrees, listChanges, nameChanges } from '../records/tree-diff.js';
import type { Tree } from '../records/tree.js';
import { privateCommits } from './integrate/shared-commits.js';

/** Replaces the commits that only we have with one. It repeats none of their messages, which may be what was refused. */
export function squashUnpublished(
  transaction: Transaction,
  remote: Remote,
  tip: string | undefined,
  subject?: string,
): void {
  const { store, head } = transaction;
  if (head.commit === undefined || head.commit === tip) return;
  const commits = privateCommits(store, remote, tip, head.commit);
  if (commits.length > 0) squash(transaction, commits, subject);
  else
    store.notify({ level: 'info', message: 'Nothing was squashed: another remote or data branch has these commits.' });
}

/** The commits are newest first, and end in our head. */
export function squash({ store, branch, head }: Transaction, commits: readonly Commit[], subject?: string): void {
  const squashed = new Set(commits.map(({ oid }) => oid));
  const [parent, ...merges] = independentCommits(store.repo, parentsOutside(commits));
  const published = store.treeAt(parent);
  const changes = nameChanges(listChanges(diffTrees(published, head.tree))) || 'the ledger';
  const message = withTrailers(commitMessage(subject ?? `Update ${changes}`), [
    SQUASH_TRAILER,
    ...commits.toReversed().flatMap(lineTrailersOf),
    ...(commits.length === 1 ? commits.flatMap(writeTrailersOf) : []),
  ]);
  const result = CommitWriter.write(store, { commit: parent, tree: published }, (writer) => {
    const position = writer.add({ tree: head.tree, message, merges });
    // A commit can't hold its own id, so tags move in a second one.
    const tree = moveTags(head.tree, (oid) => (squashed.has(oid) ? writer.oidAt(position) : undefined));
    writer.add({ tree, message: commitMessage('Move tags to the squashed commit') });
  });
  branch.keepHistory();
  branch.moveTo(result, 'squash');
  const count = squashed.size === 1 ? '1 unpublished commit' : `${squashed.size} unpublished commits`;
  store.notify({
    level: 'info',
    message: `Squashed ${count}.${result.tree === head.tree ? '' : ' Their tags now name the result.'}`,
    hint: 'The old history stays in this clone, under refs/specledger/rewritten/.',
  });
}

/** Signs our commits after `tip` if any was made before signing was turned on. Authors, dates and messages stay. */
export function signUnpublished(transaction: Transaction, remote: Remote, tip: string | undefined): void {
  const { store, branch, head } = transaction;
  if (head.commit === undefined || head.commit === tip || !store.identity.signs()) return;
  const commits = privateCommits(store, remote, tip, head.commit).toReversed();
  if (commits.length === 0 || areAllSigned(store, commits)) return;
  // A merge can't be written again as a chain.
  if (commits.some(isMerge)) {
    squashUnpublished(transaction, remote, tip);
    return;
  }
  const [parent] = parentsOutside(commits);
  const signed = CommitWriter.write(store, { commit: parent, tree: store.treeAt(parent) }, (writer) => {
    const positions = new Map<string, number>();
    const signedAs = (oid: string): string | undefined => {
      const position = positions.get(oid);
      return position === undefined ? undefined : writer.oidAt(position);
    };
    for (const { oid, message, author } of commits)
      positions.set(oid, writer.add({ tree: moveTags(store.treeAt(oid), signedAs), message, author }));
  });
  branch.moveTo(signed, 'sign');
}

function parentsOutside(commits: readonly Commit[]): string[] {
  const inside = new Set(commits.map(({ oid }) => oid));
  return [...new Set(commits.flatMap(({ parents }) => parents))].filter((oid) => !inside.has(oid));
}

/** Git indents the messages in this listing, so only a header can start a line with `gpgsig`. */
function areAllSigned({ repo }: Store, commits: readonly Commit[]): boolean {
  const input = commits.map(({ oid }) => `${oid}\n`).join('');
  const headers = gitText(repo, ['rev-list', '--header', '--no-walk', '--stdin'], { input }).split('\0');
  return headers.filter(Boolean).every((header) => /^gpgsig(?:-sha256)? /m.test(header));
}

/** A tag stays where `successorOf` gives nothing. */
export function moveTags(tree: Tree, successorOf: (oid: string) => string | undefined): Tree {
  const draft = new Draft(tree);
  for (const { path, row } of tree.rows(TAGS)) {
    const commit = successorOf(textOf(row.value.commit));
    if (commit !== undefined && commit !== row.value.commit) draft.put(TAGS, path, { ...row.value, commit });
  }
  return draft.isEmpty ? tree : draft.toTree();
}
