import { LedgerError } from '../../../merge/error.js';
import { listLines } from '../../records/tree-diff.js';
import { undecidedHistories } from '../../store/dropped-history.js';
import { onlyWarn } from '../../store/only-warn.js';
import { whoChangedWhat } from '../authors.js';
import { noticeOfUnseen } from '../dropped-history.js';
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
    const waiting = news.filter(({ kept, resolved_at }) => kept === null && !resolved_at);
    if (waiting.length > 0) {
      const message = `A teammate has yet to decide on a conflict with your edit:${listLines(waiting, describeWaiting)}`;
      store.notify({ level: 'warning', message, hint: '`sl conflicts list` shows both values.' });
    }
    if (!options.dryRun) reported.save();
  });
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
