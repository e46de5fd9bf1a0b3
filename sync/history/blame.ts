import { fieldOf } from '../../merge/codec/json.js';
import { sameValue } from '../../merge/equality.js';
import { LedgerError } from '../../merge/error.js';
import { isoTime } from '../git/commits.js';
import type { Ledger } from '../ledger/ledger.js';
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
  const versions = followRecord(ledger.store, head.commit ?? '', record).filter(({ after }) => after);
  const entries = Object.entries(current).flatMap(([field, value = null]) => {
    const source = versions.find(
      (_, index) =>
        index === versions.length - 1 || !sameValue(fieldOf(versions[index + 1]?.after?.row.value, field), value),
    );
    return source
      ? [
          [
            field,
            {
              value,
              commit: source.commit.oid,
              author: source.commit.author.name,
              date: isoTime(source.commit.author.when),
            },
          ] as const,
        ]
      : [];
  });
  return Object.fromEntries(entries);
}
