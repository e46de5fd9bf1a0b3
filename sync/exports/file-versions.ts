// What only the whole file can show: whether a missing line was removed, and the base of a table with no stamps.
import { diffFiles } from '../../merge/changes.js';
import type { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { editedFields } from '../../merge/equality.js';
import { compareAge } from '../../merge/instant.js';
import type { ReverseDeltas } from './earlier-versions.js';

/** A version that the file's writer may have had, as its rows that differ from the file's. `undefined` is none. */
export type FileVersion = ReadonlyMap<string, Row | undefined>;

export function asVersionOf(file: TableFile, other: TableFile): FileVersion {
  const { added, removed } = diffFiles(other, file);
  return new Map([...added, ...removed].map(({ id }) => [id, other.rows.get(id)]));
}

/**
 * The last content and those before it, newest first. An older program kept none of those, and only so many are kept.
 * New records go at the end, so one that is not known may have lacked the last rows.
 */
export function ownVersions(file: TableFile, last: TableFile, { steps, isComplete }: ReverseDeltas): FileVersion[] {
  const ids = [...last.rows.keys()];
  const atTheEnd = ids.slice(ids.findLastIndex((id) => file.rows.has(id)) + 1).map((id) => [id, undefined] as const);
  const versions = [asVersionOf(file, last)];
  for (const rows of [...steps.map((step) => step.rows), ...(isComplete ? [] : [atTheEnd])]) {
    const version = new Map(versions.at(-1));
    for (const [id, row] of rows) {
      if (row ? row.hasSameLine(file.rows.get(id)) : !file.rows.has(id)) version.delete(id);
      else version.set(id, row);
    }
    versions.push(version);
  }
  return versions;
}

/** The first of those that differ in the fewest fields, but in at least one. */
export function nearestVersion(file: TableFile, versions: readonly FileVersion[]): FileVersion | undefined {
  const distances = versions.map((version) => {
    const counts = [...version].map(([id, then]) => {
      const now = file.rows.get(id);
      return then && now ? editedFields(then.value, now.value).length : 1;
    });
    return counts.reduce((sum, count) => sum + count, 0) || Infinity;
  });
  return versions[distances.indexOf(Math.min(...distances))];
}

/**
 * The rows that the file's writer saw and removed: every version that fits the file's stamps had them. After exports
 * of A, then A B, then A B C, only the last fits the file A C, so B was removed. The file A B may be an old copy.
 * `newlyStamped` names the lines whose stamp the writer gave, which fit any earlier one.
 */
export function removedRows(
  file: TableFile,
  versions: readonly FileVersion[],
  newlyStamped: ReadonlySet<string>,
): Row[] {
  const fits = ([id, then]: [string, Row | undefined]): boolean => {
    const now = file.rows.get(id);
    if (!now) return true;
    const age = then ? compareAge(now.value, then.value) : 1;
    return age === 0 || (age > 0 && newlyStamped.has(id));
  };
  const [newest = [], ...others] = versions.filter((version) => [...version].every(fits));
  return [...newest].flatMap(([id, row]) =>
    row && !file.rows.has(id) && others.every((version) => version.get(id)) ? row : [],
  );
}
