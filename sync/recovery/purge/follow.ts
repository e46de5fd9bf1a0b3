// What a sync does about a purge. The mark gives no rights: the clone checks the new history against its own, and moves
// there if only texts were replaced. Any other rewrite is left to the guard, as if there were no mark.
import { LedgerError } from '../../../merge/error.js';
import type { Transport } from '../../exchange/transport.js';
import { isAncestor, listCommits } from '../../git/commits.js';
import { listTree, objectId, readBlobs } from '../../git/objects.js';
import { readRef } from '../../git/refs.js';
import { namePlace } from '../../guards/secret-finds.js';
import type { Ledger } from '../../ledger/ledger.js';
import { listLines } from '../../records/tree-diff.js';
import { tipsUnder } from '../../store/data-branches.js';
import { newMarksIn, noteFollowed } from '../../store/purge-notes.js';
import type { Store } from '../../store/store.js';
import { purgeClone } from './clone.js';
import { ledgerRefs, ledgerTips, listWholeCommits } from './commits.js';
import { faultOfText } from './redaction.js';
import { fetchBranches } from './remotes.js';
import { Rewrite, TAGS_PATH } from './rewrite.js';
import { findTwins, type Twins } from './twins.js';

// A hook shows no progress, and would seem to hang.
const MANY_COMMITS = 200;

type OnProgress = ((step: string) => void) | undefined;

/** Call it under the sync lock, with the tip just fetched. Returns whether this clone's commits have new ids. */
export async function followPurges(
  ledger: Ledger,
  transport: Transport,
  tip: string,
  onProgress?: OnProgress,
): Promise<boolean> {
  const { store, remote } = transport;
  const { repo } = store;
  const marks = newMarksIn(repo, store.treeAt(tip));
  if (marks.length === 0) return false;
  // A new clone has nothing but the new history.
  const hasOther = listWholeCommits(repo, ledgerTips(store), [tip]).length > 0;
  const others = hasOther ? await fetchBranches(store, remote, store.dataBranch) : [];
  const purged = [tip, ...others.map((other) => other.tip)].filter((commit) =>
    marks.every((mark) => store.treeAt(commit).entries.has(mark)),
  );
  const twins = hasOther ? pairWith(store, purged, onProgress) : [];
  const synced = readRef(repo, remote.syncedRef);
  const successor = twins.find(({ old }) => old === synced)?.twin ?? synced;
  if (successor !== undefined && !isAncestor(repo, successor, tip)) return false;

  const texts = [...new Set(twins.flatMap((pair) => pair.texts))].filter((text) => faultOfText(text) === undefined);
  const rewrite = new Rewrite(ledger.store, texts, purged, { onProgress });
  const isExplained = texts.length > 0 && explainsTwins(store, rewrite, twins);
  if (!isExplained) {
    if (twins.some((pair) => pair.texts.length > 0)) warnOfOddPurge(transport);
    noteFollowed(repo, marks);
    return false;
  }
  rewrite.adopt(twins.map(({ old, twin }) => [old, twin]));
  const left = await purgeClone(ledger, rewrite, marks);
  const [purger] = listCommits(repo, ['--max-count=1', tip], marks);
  const places = [...new Set(rewrite.findings.places.filter(({ id }) => id !== null).map(namePlace))];
  store.notify({
    level: 'warning',
    message: `${purger?.author.name ?? 'A teammate'} purged a text from the ledger's history. This clone has followed, and keeps your unpublished changes.${listLines([...places, ...left], String)}`,
  });
  return true;
}

/** A remote that a purge did not reach must not bring the text back by a merge. */
export function refuseUnpurged({ store, remote }: Transport, tip: string): void {
  const { repo } = store;
  const incoming = listWholeCommits(repo, [tip], [...tipsUnder(store, 'refs/heads/').values()]);
  const own = incoming.length > 0 ? listWholeCommits(repo, [...ledgerRefs(store).values()], [tip]) : [];
  for (const { texts } of findTwins(repo, incoming, own)) {
    if (texts.length === 0) continue;
    throw new LedgerError(
      'REMOTE_REWRITTEN',
      `${store.branch} on ${remote.name} has the history from before a purge, with the text. Nothing was merged.`,
      'Run `sl purge` with that text again. If you lack it, `sl recover --force-push` replaces that history with yours.',
      { records: [], unpurged: true },
    );
  }
}

function pairWith(store: Store, purged: readonly string[], onProgress: OnProgress): Twins[] {
  const olds = listWholeCommits(store.repo, ledgerTips(store), purged);
  const twins: Twins[] = [];
  if (olds.length > MANY_COMMITS)
    store.notify({
      level: 'info',
      message: `Checking ${olds.length} commits against a purge, which may take a minute.`,
    });
  for (const pair of findTwins(store.repo, olds, listWholeCommits(store.repo, purged, []))) {
    twins.push(pair);
    onProgress?.(`Checking a purge, commit ${twins.length} of ${olds.length}`);
  }
  return twins;
}

/**
 * What has no twin is purged of the texts here. That must give just what the purger got, wherever a ref or our own
 * commits rest on a twin. Otherwise the difference would pass for an edit of ours.
 */
function explainsTwins(store: Store, { redaction, findings, kept }: Rewrite, twins: readonly Twins[]): boolean {
  const { repo } = store;
  const tips = [...ledgerRefs(store).values()];
  const paired = new Set(twins.map(({ old }) => old));
  const own = listWholeCommits(repo, tips, kept).filter(({ oid }) => !paired.has(oid));
  const bases = new Set([...tips, ...own.flatMap(({ parents }) => parents)]);
  const results = new Map<string, string>();
  const redacted = (path: string, oid: string): string => {
    const read = (): Buffer => readBlobs(repo, [oid]).get(oid) ?? Buffer.alloc(0);
    const result =
      results.get(oid) ??
      objectId(
        repo,
        redaction.inFile(path, read(), (...lines) => findings.addLine(path, ...lines)),
      );
    results.set(oid, result);
    return result;
  };
  return twins.every(({ old, twin }) => {
    if (!bases.has(old)) return true;
    const [before, after] = [listTree(repo, old), listTree(repo, twin)];
    const isExplained = ([path, { mode, oid }]: [string, { mode: string; oid: string }]): boolean =>
      after.get(path)?.mode === mode &&
      (path === TAGS_PATH || mode === '160000' || redacted(path, oid) === after.get(path)?.oid);
    return before.size === after.size && [...before].every(isExplained);
  });
}

function warnOfOddPurge({ store, remote }: Transport): void {
  store.notify({
    level: 'warning',
    message: `${remote.name} has the mark of a purge, but this clone can't tell which text was purged, so it still holds it.`,
    hint: 'Ask for the text, and run `sl purge` with it here.',
  });
}
