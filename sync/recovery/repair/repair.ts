// Mends a clone in which git has lost some of the ledger's objects: docs/recovery.md. Each step starts from a fresh
// look at the damage, so after a kill the next run does what is left.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { LedgerError } from '../../../merge/error.js';
import { readState, removeFile, removeTree, replaceFile, statOf } from '../../disk/files.js';
import { acquireLock } from '../../disk/lock.js';
import { makeUpkeepFolder } from '../../git/growth.js';
import { looseObjectPath } from '../../git/packs.js';
import { removeIfBroken, updateRefs } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { lockClone, readOnlyError } from '../../ledger/clone-lock.js';
import type { Notice } from '../../records/types.js';
import { listBrokenRefs, mendBrokenBranch } from '../../store/broken-refs.js';
import { findDamage, type Survey, surveyLedger } from '../../store/damage.js';
import type { Remote, Store } from '../../store/store.js';
import { upkeepLock } from '../../store/upkeep/run.js';
import { WORKTREE_HEAD } from '../../store/worktree.js';
import { mendPack } from './broken-packs.js';
import { ObjectSource } from './object-source.js';
import { cleanReflogs, discardWorktrees, dropStaleCaches, forgetExports, updateNotes } from './stale-state.js';
import { restoreFromFiles, writeShownTrees } from './local-copies.js';
import { mendRefs } from './mended-refs.js';
import { RebuiltHistory } from './rebuilt-history.js';

const LONGEST_WAIT = 600_000;

export async function repairClone(store: Store, remotes: readonly Remote[]): Promise<void> {
  const { repo } = store;
  const folder = repairFolder(repo);
  // Upkeep moves objects about. Its lock also keeps a second repair out, and no write waits for it.
  await locked(store, () => makeUpkeepFolder(repo));
  const release = await acquireLock(upkeepLock(repo), LONGEST_WAIT);
  try {
    mkdirSync(join(folder, 'packs'), { recursive: true });
    let survey = await locked(store, () => restoreLocally(store, folder));
    if (survey.graph.lost.size > 0) survey = await restoreFromElsewhere(store, remotes, survey, folder);
    if (survey.graph.lost.size > 0) await locked(store, () => rebuild(store, folder));
    await locked(store, () => mendRefFiles(store));
    removeTree(folder);
  } finally {
    release();
  }
}

export function isRepairUnfinished(repo: Repository): boolean {
  return statOf(repairFolder(repo)) !== undefined;
}

/** What repairs found to be gone for good. It is kept until it is told, since a kill may come first. */
export function untoldLosses(repo: Repository): Notice[] {
  return readState<Notice[]>(lossesPath(repo)) ?? [];
}

export function forgetLosses(repo: Repository): void {
  removeFile(lossesPath(repo));
}

/** Git writes no object that it has a file for, so the unreadable files go first. */
function restoreLocally(store: Store, folder: string): Survey {
  const { repo } = store;
  const { files, graph } = findDamage(store);
  for (const oid of files.ours.loose) removeFile(looseObjectPath(repo, oid));
  for (const name of files.ours.packs) mendPack(repo, name, files.isUsers, folder);
  dropStaleCaches(repo, graph);
  restoreFromFiles(store, surveyLedger(store), folder);
  return surveyLedger(store);
}

/** It comes last, when each branch's commit is there again. */
function mendRefFiles(store: Store): void {
  for (const ref of listBrokenRefs(store)) {
    if (ref.startsWith('refs/heads/')) mendBrokenBranch(store.with({ branch: ref.slice('refs/heads/'.length) }));
    else removeIfBroken(store.repo, ref);
  }
}

async function restoreFromElsewhere(
  store: Store,
  remotes: readonly Remote[],
  before: Survey,
  folder: string,
): Promise<Survey> {
  const source = new ObjectSource(store, join(folder, 'donor'));
  const failures = new Map<Remote, LedgerError | undefined>();
  for (const remote of remotes) failures.set(remote, await source.fetch(remote));
  let survey = takeFrom(source, before, folder);
  if (survey.graph.lost.size === 0) return survey;
  source.salvage(join(folder, 'packs'));
  survey = takeFrom(source, survey, folder);
  for (const [remote, failure] of failures) if (failure) refuseToGiveUp(survey, remote, failure);
  return survey;
}

/** An object that comes back may name others that are lost too. */
function takeFrom(source: ObjectSource, before: Survey, folder: string): Survey {
  const asked = new Set<string>();
  for (let survey = before; ; survey = surveyLedger(source.store)) {
    const wanted = [...survey.graph.lost].filter((oid) => !asked.has(oid));
    if (wanted.length === 0) return survey;
    for (const oid of wanted) asked.add(oid);
    source.give(wanted);
    restoreFromFiles(source.store, survey, folder);
  }
}

/** A remote that is down may have the lost objects, so the history is not rebuilt without them. */
function refuseToGiveUp({ graph, refs }: Survey, { syncedRef, name }: Remote, { code, message }: LedgerError): void {
  const marks = syncedRef.slice(0, syncedRef.lastIndexOf('/') + 1);
  if (!refs.some(({ ref, oid }) => ref.startsWith(marks) && graph.broken.has(oid))) return;
  throw new LedgerError(
    code,
    `This clone has lost objects that ${name} has. ${message}`,
    'Run `sl doctor --fix` when it answers. To mend the clone without it, run `sl doctor --fix --offline`.',
  );
}

/** The refs, the worktrees and the reflogs change last, so that a repair that is killed can find the damage again. */
function rebuild(store: Store, folder: string): void {
  const { repo } = store;
  const shownTrees = writeShownTrees(repo, surveyLedger(store).worktrees, folder);
  const survey = surveyLedger(store, [...shownTrees.values()]);
  const { graph, worktrees } = survey;
  const reflogs = survey.reflogs.filter(({ ref }) => ref.startsWith('refs/heads/'));
  const history = new RebuiltHistory(repo, { graph, shownTrees, reflogs, author: store.identity.author() }, folder);
  const { updates, setBack, losses } = mendRefs(store, survey, history);
  const tipOf = ({ ref }: Store): string | undefined => updates.find((update) => update.ref === ref)?.to;

  const told = new Map([...untoldLosses(repo), ...losses].map((loss) => [loss.message, loss]));
  replaceFile(lossesPath(repo), JSON.stringify([...told.values()]), { durable: true });
  updateNotes(store, survey, history.successors);
  dropStaleCaches(repo, graph);
  for (const branch of setBack) forgetExports(branch, tipOf(branch));
  // Were HEAD left behind, a command after a kill would keep its damaged commit as a backup.
  const heads = worktrees.flatMap((shown) => (shown.worktree.isAttached && tipOf(shown.store)) || []);
  updateRefs(repo, [...updates, ...heads.map((to) => ({ ref: WORKTREE_HEAD, to }))], 'repair');
  discardWorktrees(survey, folder);
  cleanReflogs(repo, survey);
}

async function locked<T>(store: Store, work: () => T): Promise<T> {
  const { release, isReadOnly } = await lockClone(store);
  try {
    if (isReadOnly) throw readOnlyError(store);
    return work();
  } finally {
    release();
  }
}

function lossesPath({ stateDir }: Repository): string {
  return join(stateDir, 'repair-losses.json');
}

function repairFolder({ stateDir }: Repository): string {
  return join(stateDir, 'repair');
}
