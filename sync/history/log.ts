// The ledger's past, by record: log, diff and blame read it, restore and revert bring parts of it back as new commits,
// and tags name points in it. Nothing here rewrites history. docs/history.md is the manual.
import { type Commit, isoTime, listCommitPage, isMerge } from '../git/commits.js';
import type { Ledger } from '../ledger/ledger.js';
import { BOOKKEEPING } from '../records/bookkeeping.js';
import { listConflicts } from '../records/conflicts/conflicts.js';
import { describeChange, type TableChange } from '../records/tree-diff.js';
import { isCarriedOver } from '../store/versions/merge-versions.js';
import { readChanges } from '../store/versions/record-history.js';
import { messageForLog } from '../store/versions/sources.js';
import type { Store } from '../store/store.js';
import { requireDate } from './date.js';
import { findRecord } from './find-record.js';
import { followRecord } from './follow.js';
import { withWinnersFirst } from './log-order.js';
import type { LogEntry, LogOptions } from './types.js';

const LARGEST_PAGE = 5000;

/** An entry whose records are not parsed yet. */
interface UnparsedEntry extends Pick<LogEntry, 'lost'> {
  commit: Commit;
  changes: TableChange[];
}

export async function log(ledger: Ledger, options: LogOptions = {}): Promise<LogEntry[]> {
  return (await unparsedLog(ledger, options)).map(toLogEntry);
}

/** Newest first. With a limit and no id, it reads no more of the history than it shows. */
export async function unparsedLog(
  ledger: Ledger,
  { id, limit: most, ...filter }: LogOptions,
): Promise<UnparsedEntry[]> {
  const { store } = ledger;
  const limit = most || Infinity;
  const isWanted = commitFilter(filter);
  const head = await ledger.read();
  if (id !== undefined) {
    const record = findRecord(ledger, head, id);
    const conflicts = listConflicts(head.tree).filter((c) => c.table === record.table && c.record_id === record.id);
    return withWinnersFirst(followRecord(store, head.commit, record), conflicts)
      .filter(({ version }) => isWanted(version.commit) && !(isMerge(version.commit) && isCarriedOver(version)))
      .slice(0, limit)
      .map(({ version, lost }) => ({ commit: version.commit, changes: [version], ...(lost.length > 0 && { lost }) }));
  }
  const commits = head.commit === undefined ? [] : findCommits(store, head.commit, isWanted, limit);
  return readChanges(store, commits).map(({ commit, changes }) => ({
    commit,
    changes: changes.filter(({ table }) => !BOOKKEEPING.has(table)),
  }));
}

function commitFilter({ since, author }: Pick<LogOptions, 'since' | 'author'>): (commit: Commit) => boolean {
  const earliest = since === undefined ? -Infinity : requireDate(since, 'start').getTime();
  return ({ author: { name, email, when } }) =>
    Date.parse(isoTime(when)) >= earliest &&
    (author === undefined ||
      [author].flat().some((part) => `${name} <${email}>`.toLowerCase().includes(part.toLowerCase())));
}

export function toLogEntry({ commit: { oid, author, message }, changes, lost }: UnparsedEntry): LogEntry {
  return {
    commit: oid,
    author: author.name,
    date: isoTime(author.when),
    message: messageForLog(message),
    changes: changes.map(describeChange),
    ...(lost && { lost }),
  };
}

/** The first page is enough unless the filter drops some of it. */
function findCommits(store: Store, tip: string, isWanted: (commit: Commit) => boolean, limit: number): Commit[] {
  const found: Commit[] = [];
  let skip = 0;
  let isSorted = false;
  while (found.length < limit) {
    const count = skip === 0 ? Math.min(limit, LARGEST_PAGE) : LARGEST_PAGE;
    const page = listCommitPage(store.repo, tip, { skip, count, isSorted });
    if (!isSorted && page.some(isMerge)) {
      isSorted = true;
      continue;
    }
    found.push(...page.filter(isWanted));
    if (page.length < count) break;
    skip += count;
  }
  return found.slice(0, limit);
}
