import { fieldOf } from '../../merge/codec/json.js';
import { sameValue } from '../../merge/equality.js';
import { LedgerError } from '../../merge/error.js';
import type { Json } from '../../merge/types.js';
import { isAncestor, isoTime } from '../git/commits.js';
import type { Repository } from '../git/repository.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Version } from '../store/versions/record-history.js';
import { hidesVersions } from '../store/versions/sources.js';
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
    const commit = versionThatSet(ledger.store.repo, versions, field, value)?.commit;
    if (!commit) continue;
    entries.push([field, { value, commit: commit.oid, author: commit.author.name, date: isoTime(commit.author.when) }]);
  }
  return Object.fromEntries(entries);
}

/** The newest version that changed the field to this value, unless its own side of a merge changed it again. */
function versionThatSet(
  repo: Repository,
  newestFirst: readonly Version[],
  field: string,
  value: Json,
): Version | undefined {
  const holds = (placed: Version['after']): boolean =>
    placed !== undefined && sameValue(fieldOf(placed.row.value, field), value);
  const setters = newestFirst.filter(
    ({ before, after, commit }, index) =>
      holds(after) && !holds(before ?? (commit.parents.length > 0 ? newestFirst[index + 1]?.after : undefined)),
  );
  const stands = (setter: Version): boolean =>
    !newestFirst
      .slice(0, newestFirst.indexOf(setter))
      .some(
        ({ before, after, commit }) =>
          holds(before) && !holds(after) && isAncestor(repo, setter.commit.oid, commit.oid),
      );
  // After a recovery, a squash holds the same values as the commits that set them.
  const isSquash = ({ before, commit }: Version): boolean => !before && hidesVersions(commit);
  return (
    setters.find((setter) => !isSquash(setter) && stands(setter)) ??
    setters.find(stands) ??
    setters[0] ??
    newestFirst.at(-1)
  );
}
