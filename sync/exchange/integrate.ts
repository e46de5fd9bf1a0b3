import type { Strategy } from '../../merge/types.js';
import { readRef } from '../git/refs.js';
import type { Ledger, Remote } from '../ledger/ledger.js';
import type { Session } from '../ledger/transaction.js';
import { CommitWriter, type PlannedCommit } from '../store/commit-writer.js';
import { FORMAT_PATH, isKnownFormat, notALedger } from '../records/format.js';
import { repairCommit } from '../store/repair-commit.js';
import type { Head, Tree } from '../records/tree.js';
import type { RecordSummary, StoredConflict, SyncOptions } from '../records/types.js';
import { keepRewritten } from '../store/backups.js';
import { guardAgainstMassDeletion } from '../guards/guard.js';
import { joinFolders } from './join-folders.js';
import { type Relation, relate } from '../combine/relation.js';
import { type Merged, mergeHeads, replay } from '../combine/replay.js';
import { lostInRewrite, rewrittenError } from '../guards/rewrite.js';
import { keepUnseenValues } from '../guards/unseen-values.js';

export interface Integration {
  relation: Relation;
  /** Our tree just before the remote's changes came in. */
  before: Tree;
  /** Set when both sides had commits. */
  merged?: Merged | undefined;
  /** What the user chose to keep from a mass deletion. */
  restored?: RecordSummary[];
  /** Our values that a rewritten remote replaced, with no sign that anyone had seen them. */
  unseen?: StoredConflict[] | undefined;
}

/** Brings the fetched tip into our branch, so that pushing it is a fast-forward. A safety stop changes nothing. */
export function integrate(
  session: Session,
  remote: Remote,
  tip: string | undefined,
  options: SyncOptions,
): Integration {
  const { ledger, branch, head: ours } = session;
  const synced = readRef(ledger.repo, remote.syncedRef);
  const relation = relate(ledger.repo, { ours: ours.commit, remote: tip, synced });
  const base: Head = { commit: relation.base, tree: ledger.treeAt(relation.base) };
  if (tip === undefined) {
    if (relation.isRewritten)
      throw rewrittenError(
        ledger,
        remote,
        lostInRewrite(ledger, relation.base ?? '', { commit: undefined, tree: ledger.emptyTree }),
        true,
      );
    return { relation, before: ours.tree };
  }
  const { theirs, repairs } = checkRemote(ledger, tip, relation, ours.tree);
  const verdict = guardAgainstMassDeletion(
    ledger,
    { base, ours, theirs: checkRewrite(ledger, remote, relation, theirs) },
    options,
  );
  if (verdict.outgoing) {
    branch.commit(verdict.outgoing);
    return { ...integrate(session, remote, tip, options), before: ours.tree, restored: verdict.restored };
  }
  joinFolders(session, base.tree, theirs.tree);
  if (session.head !== ours) return integrate(session, remote, tip, options);
  if (relation.isRewritten) {
    if (!branch.isInMemory) keepRewritten(ledger.repo, ours.commit);
    ledger.notify({
      level: 'info',
      message: `The history of ${ledger.branch} on ${remote.name} was rewritten, but it still has every record. Going on; the old history is under refs/specledger/rewritten/.`,
    });
  }
  const markSynced = synced === tip ? [] : [{ ref: remote.syncedRef, to: tip }];
  if (tip === relation.base) {
    branch.moveTo(ours, 'sync', markSynced);
    return { relation, before: ours.tree };
  }
  const fixes = [...repairs, ...(verdict.incoming ? [verdict.incoming] : [])];
  const unseen =
    relation.isRewritten && relation.base !== undefined
      ? keepUnseenValues(ledger, relation.base, { commit: tip, tree: fixes.at(-1)?.tree ?? theirs.tree })
      : undefined;
  if (unseen) fixes.push(unseen.commit);
  const { head, merged } = putOnTop(
    session,
    relation,
    { commit: tip, tree: ledger.treeAt(tip) },
    fixes,
    options.strategy ?? ledger.options.strategy,
  );
  branch.moveTo(head, 'sync', markSynced);
  return { relation, before: ours.tree, merged, restored: verdict.restored, unseen: unseen?.conflicts };
}

/** The remote is untrusted: it must be a ledger in a format that we know, and what is broken in it is mended. */
export function checkRemote(
  ledger: Ledger,
  tip: string,
  { base, isRewritten }: Pick<Relation, 'base' | 'isRewritten'>,
  good: Tree,
): { theirs: Head; repairs: PlannedCommit[] } {
  const tree = ledger.treeAt(tip);
  if (tip === base) return { theirs: { commit: tip, tree }, repairs: [] };
  if (!isKnownFormat(tree.bytes(FORMAT_PATH), ledger.branch) && base === undefined && !isRewritten)
    throw notALedger(ledger.branch);
  const mended = repairCommit(ledger, tip, tree, { good, previous: ledger.treeAt(base) });
  return { theirs: { commit: tip, tree: mended?.tree ?? tree }, repairs: mended ? [mended] : [] };
}

function checkRewrite(ledger: Ledger, remote: Remote, { isRewritten, base = '' }: Relation, theirs: Head): Head {
  if (!isRewritten) return theirs;
  const tree = ledger.treeAt(theirs.commit);
  const lost = lostInRewrite(ledger, base, theirs);
  if (lost.length > 0 || !tree.entries.has(FORMAT_PATH)) throw rewrittenError(ledger, remote, lost, false);
  return theirs;
}

/** The remote's history, then the commits that mend it, then ours. */
export function putOnTop(
  session: Session,
  relation: Relation,
  tip: Head,
  fixes: readonly PlannedCommit[],
  strategy: Strategy,
  acceptsRewrite = false,
): { head: Head; merged?: Merged } {
  const { ledger, head: ours } = session;
  const theirs = { commit: tip.commit, tree: fixes.at(-1)?.tree ?? tip.tree };
  const sides = { base: relation.base, ours, theirs, strategy, acceptsRewrite };
  if (session.branch.isInMemory) {
    const merged =
      ours.tree.changedPaths(ledger.treeAt(relation.base)).length > 0 ? mergeHeads(ledger, sides) : undefined;
    return { head: { commit: tip.commit, tree: (merged ?? theirs).tree }, merged };
  }
  const writer = new CommitWriter(ledger, tip);
  for (const fix of fixes) writer.add(fix);
  const merged = relation.unpublished.length > 0 ? replay(ledger, sides, relation.unpublished, writer) : undefined;
  return { head: writer.finish(), merged };
}
