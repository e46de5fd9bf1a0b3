import { type Commit, isoTime } from '../git/commits.js';
import type { LoggedCommit } from '../git/queries.js';
import type { Ledger } from '../ledger/ledger.js';
import { BOOKKEEPING } from '../records/bookkeeping.js';
import { describeChange, type TableChange } from '../records/tree-diff.js';
import type { LogEntry, LogOptions } from './types.js';
import { requireDate } from './date.js';
import { findRecord } from './find-record.js';
import { followRecord } from './follow.js';
import { readChanges } from '../store/record-history.js';

type DatedCommit = Omit<LoggedCommit, 'parents'>;

const LARGEST_PAGE = 5000;

/** Newest first. With a limit and no id, it reads no more of the history than it shows. */
export async function log(
  ledger: Ledger,
  { id, since, author, limit = Infinity }: LogOptions = {},
): Promise<LogEntry[]> {
  const earliest = since === undefined ? -Infinity : requireDate(since, 'start').getTime();
  const isWanted = ({ name, email, date }: DatedCommit): boolean =>
    Date.parse(date) >= earliest && `${name} <${email}>`.toLowerCase().includes(author?.toLowerCase() ?? '');
  const head = await ledger.read();
  if (id !== undefined) {
    const record = findRecord(ledger, head, id);
    const versions = followRecord(ledger.store, head.commit ?? '', record).filter(({ commit }) =>
      isWanted(dated(commit)),
    );
    return versions.slice(0, limit).map((version) => toEntry(dated(version.commit), [version]));
  }
  const commits = head.commit === undefined ? [] : await findCommits(ledger, head.commit, isWanted, limit);
  return readChanges(ledger.store, commits).map(({ commit, changes }) =>
    toEntry(
      commit,
      changes.filter(({ table }) => !BOOKKEEPING.has(table)),
    ),
  );
}

function dated({ oid, author, message }: Commit): DatedCommit {
  return { oid, name: author.name, email: author.email, date: isoTime(author.when), message };
}

function toEntry({ oid, name, date, message }: DatedCommit, changes: readonly TableChange[]): LogEntry {
  const utc = Number.isNaN(Date.parse(date)) ? date : new Date(date).toISOString().replace('.000', '');
  return { commit: oid, author: name, date: utc, message: message.trim(), changes: changes.map(describeChange) };
}

async function findCommits(
  ledger: Ledger,
  tip: string,
  isWanted: (commit: DatedCommit) => boolean,
  limit: number,
): Promise<LoggedCommit[]> {
  const { readLog } = await import('../git/queries.js');
  let found: LoggedCommit[] = [];
  for (let skip = 0, count = Math.min(limit, LARGEST_PAGE); found.length < limit; skip += count, count = LARGEST_PAGE) {
    const page = await readLog(ledger.store.repo, tip, { skip, count });
    found = found.concat(page.filter(isWanted));
    if (page.length < count) break;
  }
  return found.slice(0, limit);
}
