import { textOf } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { type Commit, independentCommits, isAncestor, listCommits } from '../git/commits.js';
import { hasCommit, isObjectId } from '../git/objects.js';
import type { Repository } from '../git/repository.js';
import { gitText } from '../git/runner.js';
import { TAGS } from '../records/bookkeeping.js';
import { FORMAT_PATH } from '../records/format.js';
import type { Head, Tree } from '../records/tree.js';
import { findDataBranch } from '../store/data-branches.js';
import type { Store } from '../store/store.js';
import { joinedTree } from '../combine/common-base.js';
import { mergesDataBranch } from '../store/versions/merge-versions.js';
import { parseDate } from './date.js';

const HINT = 'Use a commit from `sl log`, HEAD~n, a tag, a data branch, or a date such as 2026-03-01 or "2 days ago".';
const BEFORE_THE_START = 'the ledger had not started by then';
const NO_COMMITS = 'the ledger has no commits yet';

/** A number of days, which may also be the start of a commit's id or of a record's. */
export const DAYS_OR_ID = /^\d{3}d$/i;

/** For a command that needs one commit. Give it a commit, `HEAD~n` of the ledger, a tag, a data branch or a date. */
export function resolveRevision(store: Store, head: Head, revision: string): string {
  const [commit] = commitsOfRevision(store, head, revision);
  if (commit === undefined) throw tooEarly(head, revision);
  return commit;
}

/**
 * An earlier state. Lines that were broken in it are left out. A date before the first commit is refused unless the
 * caller only compares with it: an export as of a mistyped year must not empty its file.
 */
export function treeAsOf(store: Store, head: Head, revision: string, { mayBeEmpty = false } = {}): Tree {
  const commits = commitsOfRevision(store, head, revision);
  if (commits.length === 0 && !mayBeEmpty) throw tooEarly(head, revision);
  const tree = treeOfRevision(store, head, revision, commits);
  const paths = head.tree.changedPaths(tree).filter((path) => tree.tableAt(path) !== undefined);
  tree.preload(paths);
  for (const path of paths) tree.file(path).verify((row) => row.hasSameLine(head.tree.file(path).rows.get(row.id)));
  return tree;
}

/** The state that all of a revision's commits make together. Before the first commit, that is `store.emptyTree`. */
export function treeOfRevision(
  store: Store,
  head: Head,
  revision: string,
  commits = commitsOfRevision(store, head, revision),
): Tree {
  const [commit, ...others] = commits;
  if (commit === undefined)
    store.notify({ level: 'info', message: `The history starts after "${revision}", so that is an empty ledger.` });
  return others.reduce((tree, other) => joinedTree(store, { commit, tree }, other), store.treeAt(commit));
}

/**
 * The latest first. A date has none before the first commit, and several where lines of history ran side by side.
 * The text itself is never handed to git.
 */
export function commitsOfRevision(store: Store, head: Head, revision: string): string[] {
  const unknown = (cause: string): LedgerError => unknownRevision(revision, cause);
  const [, name = '', suffix = ''] = /^([^]*?)((?:~\d*|\^)*)$/.exec(revision.trim()) ?? [];
  if (head.commit === undefined) {
    if (suffix === '' && parseDate(name, 'end')) return [];
    throw unknown(NO_COMMITS);
  }
  const commits = resolveName(store, head.commit, head.tree, name, unknown);
  if (suffix === '') return commits;
  if (commits[0] === undefined) throw unknown(BEFORE_THE_START);
  const steps = (suffix.match(/~\d*|\^/g) ?? []).reduce((sum, step) => sum + Number(step.slice(1) || 1), 0);
  const ancestor = `${commits[0]}~${Math.min(steps, 2 ** 30)}`;
  const commit = gitText(store.repo, ['rev-parse', '--quiet', '--verify', ancestor], { allow: [1] });
  if (commit === '') throw unknown('the history does not go back that far');
  return [commit];
}

function resolveName(
  store: Store,
  tip: string,
  tree: Tree,
  name: string,
  unknown: (cause: string) => LedgerError,
): string[] {
  const { repo } = store;
  if (/^(?:HEAD|@)$/i.test(name) || name === store.branch) return [tip];
  const tagged = tree.find(TAGS, name)?.row.value.commit;
  if (tagged !== undefined) {
    if (isObjectId(textOf(tagged)) && hasCommit(repo, textOf(tagged))) return [textOf(tagged)];
    throw unknown('its commit is no longer in the history');
  }
  const branchTip = name === store.dataBranch ? tip : findDataBranch(store, name);
  if (branchTip !== undefined) return [branchTip];
  if (/^[0-9a-f]{4,64}$/i.test(name)) {
    const commit = gitText(repo, ['rev-parse', '--quiet', '--verify', `${name}^{commit}`], { allow: [1, 128] });
    if (commit !== '' && (isAncestor(repo, commit, tip) || store.treeAt(commit).entries.has(FORMAT_PATH)))
      return [commit];
    if (!DAYS_OR_ID.test(name))
      throw unknown(
        commit === '' ? 'no single commit starts with that' : 'it is a commit of the code, not of the ledger',
      );
  }
  const date = parseDate(name, 'end');
  if (!date) throw unknown('it is no commit, tag or date');
  return commitsAsOf(repo, tip, date);
}

/** The last commit written by then on each line of history, the latest first. */
function commitsAsOf(repo: Repository, tip: string, date: Date): string[] {
  const reached = new Set([tip]);
  const found: Commit[] = [];
  // Replayed commits keep their authors' dates, which therefore are not in order.
  for (const commit of listCommits(repo, [tip])) {
    if (!reached.has(commit.oid)) continue;
    if (timeOf(commit) <= date.getTime()) found.push(commit);
    else
      for (const parent of mergesDataBranch(commit) ? commit.parents.slice(0, 1) : commit.parents) reached.add(parent);
  }
  const latestFirst = found.toSorted((first, second) => timeOf(second) - timeOf(first));
  return independentCommits(
    repo,
    latestFirst.map(({ oid }) => oid),
  );
}

function timeOf({ author }: Commit): number {
  return Number.parseInt(author.when, 10) * 1000;
}

function tooEarly({ commit }: Head, revision: string): LedgerError {
  return unknownRevision(revision, commit === undefined ? NO_COMMITS : BEFORE_THE_START);
}

function unknownRevision(revision: string, cause: string): LedgerError {
  return new LedgerError('NOT_FOUND', `Unknown revision "${revision}": ${cause}.`, HINT);
}
