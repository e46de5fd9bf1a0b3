// What a sync does about a purge. The mark gives no rights: the clone checks the new history against its own, and moves
// there only if nothing but texts were replaced, one for each mark.
import { LedgerError } from '../../../merge/error.js';
import type { Transport } from '../../exchange/remote/transport.js';
import { isAncestor, listCommits } from '../../git/commits.js';
import { readRef } from '../../git/refs.js';
import { lostInRewrite, rewrittenError } from '../../guards/rewrite.js';
import { rewrittenSides } from '../../guards/rewritten-sides.js';
import { namePlace } from '../../guards/secret-finds.js';
import type { Ledger } from '../../ledger/ledger.js';
import { listLines } from '../../records/tree-diff.js';
import { tipsUnder } from '../../store/data-branches.js';
import { marksIn, newMarksIn, noteFollowed } from '../../store/purge-notes.js';
import type { Store } from '../../store/store.js';
import { purgeClone } from './clone.js';
import { incompleteCommits, ledgerRefs, ledgerTips, listWholeCommits, type WholeCommit } from './commits.js';
import { explainsTwins, inferTexts } from './infer-texts.js';
import { fetchBranches } from './remotes.js';
import { Rewrite } from './rewrite.js';
import { type Difference, findTwins, type Twins } from './twins.js';

// A hook shows no progress, and would seem to hang.
const MANY_COMMITS = 200;

type OnProgress = ((step: string) => void) | undefined;

/** For a sync, which stops if the check fails. Returns whether this clone's commits have new ids. */
export async function followPurges(
  ledger: Ledger,
  transport: Transport,
  tip: string,
  onProgress?: OnProgress,
): Promise<boolean> {
  const { store, remote } = transport;
  const outcome = await tryToFollow(ledger, transport, tip, { onProgress });
  if (outcome !== 'failed') return outcome === 'followed';
  const theirs = { commit: tip, tree: store.treeAt(tip) };
  const lost = lostInRewrite(rewrittenSides(store, readRef(store.repo, remote.syncedRef) ?? tip, theirs));
  throw rewrittenError(store, remote, lost, false);
}

/** Call it under the sync lock, with the tip just fetched. `given` are texts that the user has typed. */
export async function tryToFollow(
  ledger: Ledger,
  transport: Transport,
  tip: string,
  { onProgress, given = [] }: { onProgress?: OnProgress; given?: readonly string[] } = {},
): Promise<'followed' | 'unchanged' | 'failed'> {
  const { store, remote } = transport;
  const { repo } = store;
  const marks = newMarksIn(repo, store.treeAt(tip));
  if (marks.length === 0) return 'unchanged';
  // A new clone has nothing but the new history.
  const outsideTip = listWholeCommits(repo, ledgerTips(store), [tip]);
  const others = outsideTip.length > 0 ? await fetchBranches(store, remote, store.dataBranch) : [];
  const purged = [tip, ...others.map((other) => other.tip)].filter((commit) =>
    marks.every((mark) => store.treeAt(commit).entries.has(mark)),
  );
  // Fetching the other data branches has moved refs, so the commits are listed again.
  const olds = others.length > 0 ? listWholeCommits(repo, ledgerTips(store), purged) : outsideTip;
  const incomplete = incompleteCommits(store, olds);
  const { twins, differences } = pairWith(store, olds, purged, incomplete, onProgress);
  const synced = readRef(repo, remote.syncedRef);
  const isOnRemote = (commit: string | undefined): boolean => commit === undefined || isAncestor(repo, commit, tip);
  const texts = inferTexts(differences) ?? inferTexts(differences, given);
  const rewrite = new Rewrite(ledger.store, texts ?? [], purged, { onProgress });
  const isSound =
    texts !== undefined &&
    texts.length <= marksIn(store.treeAt(tip)).length &&
    explainsTwins(store, rewrite, twins, incomplete);
  const isKept = isOnRemote(twins.find(({ old }) => old === synced)?.twin ?? synced);
  if (!isSound || !isKept) warnOfOddPurge(transport, texts === undefined && isKept);
  const mayHaveText = differences.length > 0 || twins.some(({ old }) => incomplete.has(old));
  if (!isSound || !isKept || !mayHaveText) {
    if (!isOnRemote(synced)) return 'failed';
    noteFollowed(repo, marks);
    return 'unchanged';
  }

  rewrite.adopt(twins.map(({ old, twin }) => [old, twin]));
  const left = await purgeClone(ledger, rewrite, marks);
  const [purger] = listCommits(repo, ['--max-count=1', tip], marks);
  const places = [...new Set(rewrite.findings.places.filter(({ id }) => id !== null).map(namePlace))];
  store.notify({
    level: 'warning',
    message: `${purger?.author.name ?? 'A teammate'} purged a text from the ledger's history. This clone has followed, and keeps your unpublished changes.${listLines([...places, ...left], String)}`,
  });
  return 'followed';
}

/** A remote that a purge did not reach must not bring the text back by a merge. */
export function refuseUnpurged({ store, remote }: Transport, tip: string): void {
  if (missedPurges(store, tip).next().done) return;
  throw new LedgerError(
    'REMOTE_REWRITTEN',
    `${store.branch} on ${remote.name} has the history from before a purge, with the text. Nothing was merged.`,
    'Run `sl purge --found`, which reaches the main remote and the federated ones.',
    { records: [], unpurged: true },
  );
}

/** The texts that were purged from our history, and that a remote still has at that tip. */
export function textsMissedAt(store: Store, tip: string): string[] {
  const differences = new Map([...missedPurges(store, tip)].map((difference) => [difference.join('\0'), difference]));
  const texts = inferTexts([...differences.values()]);
  // What was purged is nowhere in our history. Anything else that stands there in its place is not ours to remove.
  const trial = new Rewrite(store, texts ?? [], [], { isDry: true });
  if (texts?.length) trial.run([...tipsUnder(store, 'refs/heads/').values()]);
  if (texts && trial.successors.size === 0) return texts;
  const message = "A remote has the history from before a purge, but this clone can't tell from it what was purged.";
  store.notify({ level: 'warning', message, hint: 'Run `sl purge`, and give it the text.' });
  return [];
}

function* missedPurges(store: Store, tip: string): Generator<Difference> {
  const { repo } = store;
  const incoming = listWholeCommits(repo, [tip], [...tipsUnder(store, 'refs/heads/').values()]);
  const own = incoming.length > 0 ? listWholeCommits(repo, [...ledgerRefs(store).values()], [tip]) : [];
  for (const { differences } of findTwins(repo, incoming, own)) yield* differences;
}

function pairWith(
  { repo, notify }: Store,
  olds: readonly WholeCommit[],
  purged: readonly string[],
  incomplete: ReadonlySet<string>,
  onProgress: OnProgress,
): { twins: Omit<Twins, 'differences'>[]; differences: Difference[] } {
  if (olds.length > MANY_COMMITS)
    notify({ level: 'info', message: `Checking ${olds.length} commits against a purge, which may take a minute.` });
  const news = olds.length > 0 ? listWholeCommits(repo, purged, []) : [];
  const twins: Omit<Twins, 'differences'>[] = [];
  // Each version of a file repeats most of them.
  const distinct = new Map<string, Difference>();
  for (const { old, twin, differences } of findTwins(repo, olds, news, incomplete)) {
    twins.push({ old, twin });
    for (const difference of differences) distinct.set(difference.join('\0'), difference);
    onProgress?.(`Checking a purge, commit ${twins.length} of ${olds.length}`);
  }
  return { twins, differences: [...distinct.values()] };
}

function warnOfOddPurge({ store, remote }: Transport, isAmbiguous: boolean): void {
  const [trouble, remedy] = isAmbiguous
    ? [
        "texts purged that stood side by side, and this clone can't tell them apart",
        'Run `sl purge` here with one of them.',
      ]
    : ['the mark of a purge, but its history differs from yours in more than that', 'Ask what was purged, and why.'];
  store.notify({
    level: 'warning',
    message: `${remote.name} has ${isAmbiguous ? 'had ' : ''}${trouble}. So this clone was not cleaned.`,
    hint: `${remedy} \`sl recover --merge\` and \`--force-push\` would publish the text again.`,
  });
}
