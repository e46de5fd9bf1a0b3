import { textOf } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { isAncestor } from '../git/commits.js';
import { hasCommit } from '../git/objects.js';
import { gitText } from '../git/runner.js';
import { TAGS } from '../records/bookkeeping.js';
import { FORMAT_PATH } from '../records/format.js';
import type { Head, Tree } from '../records/tree.js';
import { findDataBranch } from '../store/data-branches.js';
import type { Store } from '../store/store.js';
import { joinedTree } from '../combine/common-base.js';
import { commitsAsOf } from './as-of-date.js';
import { parseDate } from './date.js';

const HINT = 'Use a commit from `sl log`, HEAD~n, a tag, a data branch, or a date such as 2026-03-01 or "2 days ago".';

/** A commit, `HEAD~n` of the ledger, a tag or a date. The text itself is never handed to git. */
export function resolveRevision(store: Store, head: Head, revision: string): string {
  const unknown = (cause: string): LedgerError =>
    new LedgerError('NOT_FOUND', `Unknown revision "${revision}": ${cause}.`, HINT);
  if (head.commit === undefined) throw unknown('the ledger has no commits yet');
  const [, name = '', suffix = ''] = /^([^]*?)((?:~\d*|\^)*)$/.exec(revision.trim()) ?? [];
  const start = resolveName(store, head.commit, head.tree, name, unknown);
  const steps = (suffix.match(/~\d*|\^/g) ?? []).reduce((sum, step) => sum + Number(step.slice(1) || 1), 0);
  const commit =
    steps === 0
      ? start
      : gitText(store.repo, ['rev-parse', '--quiet', '--verify', `${start}~${Math.min(steps, 2 ** 30)}`], {
          allow: [1],
        });
  if (commit === '') throw unknown('the history does not go back that far');
  return commit;
}

/** An earlier state. Lines that were broken in it are left out. */
export function treeAsOf(store: Store, head: Head, revision: string): Tree {
  const tree = treeOfRevision(store, head, revision);
  const paths = head.tree.changedPaths(tree).filter((path) => tree.tableAt(path) !== undefined);
  tree.preload(paths);
  for (const path of paths) tree.file(path).verify((row) => row.hasSameLine(head.tree.file(path).rows.get(row.id)));
  return tree;
}

/** A date may fall where two lines of history ran side by side. Its state then has what both had by then. */
export function treeOfRevision(store: Store, head: Head, revision: string): Tree {
  const commit = resolveRevision(store, head, revision);
  const name = revision.trim();
  const date = head.tree.find(TAGS, name) || commit.startsWith(name) ? undefined : parseDate(name, 'end');
  const [latest, ...others] = date && head.commit !== undefined ? commitsAsOf(store.repo, head.commit, date) : [];
  let tree = store.treeAt(commit);
  if (latest === commit) for (const other of others) tree = joinedTree(store, { commit, tree }, other);
  return tree;
}

function resolveName(
  store: Store,
  tip: string,
  tree: Tree,
  name: string,
  unknown: (cause: string) => LedgerError,
): string {
  const { repo } = store;
  if (/^(?:HEAD|@)$/i.test(name) || name === store.branch) return tip;
  const tagged = tree.find(TAGS, name)?.row.value.commit;
  if (tagged !== undefined) {
    if (/^[0-9a-f]{40,64}$/.test(textOf(tagged)) && hasCommit(repo, textOf(tagged))) return textOf(tagged);
    throw unknown('its commit is no longer in the history');
  }
  const branchTip = name === store.dataBranch ? tip : findDataBranch(store, name);
  if (branchTip !== undefined) return branchTip;
  if (/^[0-9a-f]{4,64}$/i.test(name)) {
    const commit = gitText(repo, ['rev-parse', '--quiet', '--verify', `${name}^{commit}`], { allow: [1, 128] });
    if (commit !== '' && (isAncestor(repo, commit, tip) || store.treeAt(commit).entries.has(FORMAT_PATH)))
      return commit;
    throw unknown(
      commit === '' ? 'no single commit starts with that' : 'it is a commit of the code, not of the ledger',
    );
  }
  const date = parseDate(name, 'end');
  if (!date) throw unknown('it is no commit, tag or date');
  const [commit] = commitsAsOf(repo, tip, date);
  if (commit === undefined) throw unknown('the ledger had not started by then');
  return commit;
}
