// Purges this clone. The purger and each teammate do the same here, and after a kill the next sync does it again.
import { readState, removeFile, replaceFile } from '../../disk/files.js';
import { acquireLock } from '../../disk/lock.js';
import { otherCheckouts } from '../../git/other-checkouts.js';
import { gitText } from '../../git/runner.js';
import { refreshCommitGraph, removeUnreachable } from '../../git/unreachable.js';
import { readOnlyError } from '../../ledger/clone-lock.js';
import { Ledger } from '../../ledger/ledger.js';
import { currentDataBranch } from '../../store/data-branches.js';
import { noteFollowed, unfinishedPurgePath } from '../../store/purge-notes.js';
import { notePurged } from '../../store/purged-fingerprints.js';
import type { Store } from '../../store/store.js';
import { upkeepLock } from '../../store/upkeep/run.js';
import { ledgersAmong, ledgerTips, presentCommits } from './commits.js';
import { cleanExports, cleanStateFiles } from './files.js';
import { clearReflogs, moveRefs } from './move-refs.js';
import { Rewrite } from './rewrite.js';

interface UnfinishedPurge {
  texts: readonly string[];
  marks: readonly string[];
  kept: readonly string[];
  successors: [old: string, successor: string][];
}

const UPKEEP_WAIT = 600_000;

/** Call it under the sync lock. Returns where the text is known to stay. */
export async function purgeClone(ledger: Ledger, rewrite: Rewrite, marks: readonly string[]): Promise<string[]> {
  const { store } = ledger;
  const { repo } = store;
  // The long part comes before the lock, for which writers wait.
  await ledger.takeInOtherCheckouts();
  rewrite.run(ledgerTips(store));
  rewrite.options.onProgress?.('Cleaning this clone');
  await ledger.locked(
    (transaction) => {
      if (transaction.isReadOnly) throw readOnlyError(store);
      moveRefs(transaction, rewrite, () => {
        const { redaction, kept, successors } = rewrite;
        const note: UnfinishedPurge = { texts: redaction.texts, marks, kept, successors: [...successors] };
        replaceFile(unfinishedPurgePath(repo), JSON.stringify(note), { durable: true });
        notePurged(repo, [...redaction.texts, ...redaction.spellings]);
      });
    },
    { purpose: 'write', isQuietAboutBadLines: true },
  );
  const tracked = await refreshCheckouts(ledger, rewrite);
  const release = await acquireLock(upkeepLock(repo), UPKEEP_WAIT);
  try {
    await ledger.locked(() => removeTraces(store, rewrite), { purpose: 'read', isQuietAboutBadLines: true });
  } finally {
    release();
  }
  noteFollowed(repo, marks);
  removeFile(unfinishedPurgePath(repo));
  return [
    ...tracked.map((file) => `${file} has it, and git tracks that file.`),
    ...describeLeftCommits(store, rewrite),
  ];
}

/** Call it under the sync lock. Returns `undefined` if there was nothing to finish. */
export async function finishPurge(ledger: Ledger, onProgress?: (step: string) => void): Promise<string[] | undefined> {
  const { store } = ledger;
  const path = unfinishedPurgePath(store.repo);
  const note = readState<UnfinishedPurge | null>(path);
  if (!note) {
    removeFile(path);
    return undefined;
  }
  const rewrite = new Rewrite(store, note.texts, note.kept, { onProgress });
  const written = note.successors.map(([, successor]) => successor);
  const present = new Set(presentCommits(store.repo, written));
  rewrite.adopt(note.successors.filter(([, successor]) => present.has(successor)));
  return purgeClone(ledger, rewrite, note.marks);
}

async function refreshCheckouts({ store: here }: Ledger, { redaction }: Rewrite): Promise<string[]> {
  const others = await Promise.all(otherCheckouts(here.repo).map((repo) => here.inCheckout(repo)));
  const tracked: string[] = [];
  for (const store of [here, ...others].map((one) => one.onDataBranch(currentDataBranch(one)))) {
    const options = { purpose: 'write', isQuietAboutBadLines: true } as const;
    await new Ledger(store).locked(() => undefined, options);
    const places = await new Ledger(store).locked(() => cleanExports(store, redaction), options);
    tracked.push(...places.map((place) => store.nameInCheckout(place)));
  }
  return tracked;
}

function removeTraces(store: Store, rewrite: Rewrite): void {
  const { repo } = store;
  cleanStateFiles(store, rewrite);
  clearReflogs(store, new Set(rewrite.successors.keys()));
  const isPurged = (commit: string): boolean => rewrite.successors.has(commit);
  removeUnreachable(repo, (commits) => ledgersAmong(store, commits, commits.filter(isPurged)));
  refreshCommitGraph(repo);
}

function describeLeftCommits({ repo }: Store, { successors }: Rewrite): string[] {
  const [oldest, ...later] = presentCommits(repo, [...successors.keys()]).toReversed();
  if (oldest === undefined) return [];
  const contains = [oldest, ...later.slice(0, 100)].map((oid) => `--contains=${oid}`);
  const refs = gitText(repo, ['for-each-ref', '--format=%(refname)', ...contains])
    .split('\n')
    .filter(Boolean);
  const prune = '`git gc --prune=now` removes';
  return refs.length > 0
    ? [`These refs of your own still lead to the old history: ${refs.join(', ')}. Once none does, ${prune} it.`]
    : [`Git still stores old commits that no branch has. ${prune} them, with whatever else is unreachable.`];
}
