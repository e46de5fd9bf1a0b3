import { LedgerError } from '../../../merge/error.js';
import { isInBackground } from '../../disk/terminal.js';
import { listLines } from '../../records/tree-diff.js';
import type { Tree } from '../../records/tree.js';
import type { StoredConflict } from '../../records/types.js';
import { undecidedHistories } from '../../store/dropped-history.js';
import { onlyWarn } from '../../store/only-warn.js';
import { ownWaitingConflicts } from '../../store/own-conflicts.js';
import type { Store } from '../../store/store.js';
import { whoChangedWhat } from '../authors.js';
import { noticeOfUnseen } from '../dropped-history.js';
import { noteNews, untoldNews } from '../recent-news.js';
import { ReportedConflicts } from '../reported-conflicts.js';
import type { SyncRun } from '../sync-run.js';
import { describeWaiting } from '../waiting.js';

/** Adds the conflicts from teammates' merges that concern this clone and are new to it. */
export function reportConflicts({ store, options, report, writers, lastSeen }: SyncRun): void {
  if (!lastSeen) return;
  onlyWarn(store, 'This clone may tell of the same conflicts again.', () => {
    const reported = new ReportedConflicts(store);
    reported.addWriters([...writers]);
    const news = reported.takeNews(lastSeen);
    report.addConflicts(news);
    tellOfTeammatesWaiting(store, lastSeen, news);
    if (!options.dryRun) reported.save();
  });
}

/** Notes this sync's news. On the command line it adds what syncs in the background have met since the last time. */
export function reportEarlierNews({ store, options, report, lastSeen }: SyncRun): void {
  if (!lastSeen || options.dryRun) return;
  onlyWarn(store, '`sl conflicts list` shows any conflicts that earlier syncs met.', () => {
    const { conflicts, renamed } = report.value;
    const isTold = !isInBackground();
    const untold = isTold ? untoldNews(store, lastSeen) : { conflicts: [], renamed: [] };
    report.addConflicts(untold.conflicts);
    tellOfTeammatesWaiting(store, lastSeen, untold.conflicts);
    report.value.renamed = [...untold.renamed, ...renamed];
    noteNews(store, { conflicts, renamed }, isTold);
  });
}

function tellOfTeammatesWaiting(store: Store, tree: Tree, conflicts: readonly StoredConflict[]): void {
  const waiting = conflicts.filter(({ kept, resolved_at }) => kept === null && !resolved_at);
  const own = new Set(waiting.length > 0 ? ownWaitingConflicts(store, tree).map(({ id }) => id) : []);
  const theirs = waiting.filter(({ id }) => !own.has(id));
  if (theirs.length === 0) return;
  const message = `A teammate has yet to decide on a conflict with your edit:${listLines(theirs, describeWaiting)}`;
  store.notify({ level: 'warning', message, hint: '`sl conflicts list` shows both values.' });
}

/** Every sync says so, until `sl recover` decides. The one that followed the rewrite has said it already. */
export function reportUnseen({ store, report }: SyncRun): void {
  const unseen = undecidedHistories(store).flatMap((history) => history.unseen);
  if (unseen.length <= (report.value.unseen?.length ?? 0)) return;
  report.value.unseen = unseen;
  store.notify(noticeOfUnseen(unseen));
}

/** It runs after the push, so that it neither holds the lock nor gives a teammate time to win the race. */
export function reportAuthors({ store, options, report }: SyncRun): void {
  if (!options.withAuthors) return;
  onlyWarn(store, '`sl log` shows who changed what.', () => {
    report.value.changed_by = report.arrivals.flatMap(({ base, tip }) => whoChangedWhat(store, base, tip));
  });
}

/** An export that could not be read fails the sync, once the rest is done. A claim that has won only warns of it. */
export function refuseUnreadable({ store, options, report, unreadable }: SyncRun): void {
  const [first] = unreadable;
  if (!first) return;
  const message = unreadable.map((file) => file.message).join('\n');
  if (options.conditionalWrite) return store.notify({ level: 'warning', message, hint: first.hint });
  const rest = report.value.state === 'synced' ? '\nEverything else was synced.' : '';
  throw new LedgerError(first.code, message + rest, first.hint);
}
