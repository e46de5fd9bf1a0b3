import { fieldOf } from '../../merge/codec/json.js';
import { sameValue } from '../../merge/equality.js';
import { LedgerError } from '../../merge/error.js';
import type { Json } from '../../merge/types.js';
import { isoTime } from '../git/commits.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Version } from '../store/record-history.js';
import type { Blame } from './types.js';
import { findRecord } from './find-record.js';
import { followRecord } from './follow.js';

/** For each field of a record, the commit that gave it its value. */
export async function blame(ledger: Ledger, wanted: string): Promise<Blame> {
  const head = await ledger.read();
  const record = findRecord(ledger, head, wanted);
  const current = head.tree.find(record.table, record.id, record.path)?.row.value;
  if (!current)
    throw new LedgerError(
      'NOT_FOUND',
      `${record.id} has been deleted.`,
      `Run \`sl log ${record.id}\` to see who did it, or \`sl restore ${record.id}\`.`,
    );
  // A deletion and its restoring change no value, so each version is compared with the one before it that existed.
  const versions = followRecord(ledger.store, head.commit, record).filter(({ after }) => after);
  const entries: [string, Blame[string]][] = [];
  for (const [field, value = null] of Object.entries(current)) {
    const commit = versionThatSet(versions, field, value)?.commit;
    if (!commit) continue;
    entries.push([field, { value, commit: commit.oid, author: commit.author.name, date: isoTime(commit.author.when) }]);
  }
  return Object.fromEntries(entries);
}

/** The newest version whose predecessor had another value, or else the first of all. */
function versionThatSet(newestFirst: readonly Version[], field: string, value: Json): Version | undefined {
  return newestFirst.find((_, index) => {
    const previous = newestFirst[index + 1];
    return !previous || !sameValue(fieldOf(previous.after?.row.value, field), value);
  });
}
