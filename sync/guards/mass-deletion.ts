import { join } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import type { Placed } from '../../merge/table.js';
import { readList, removeFile, replaceFile } from '../disk/files.js';
import { RecordHistory } from '../store/versions/record-history.js';
import type { Store } from '../store/store.js';
import { BOOKKEEPING } from '../records/bookkeeping.js';
import { diffTrees, listLines, summarize } from '../records/tree-diff.js';
import type { Tree } from '../records/tree.js';

export interface Vanished {
  table: string;
  placed: Placed;
}

/** Vanished records that are too many, with the commits in which to look for their removal. */
export interface MassDeletion {
  direction: 'outgoing' | 'incoming';
  records: Vanished[];
  range: string[];
}

const MOST_IDS_UNGUARDED = 5;

/** Ids count, not rows: additions hide nothing, and a record that moved has not vanished. */
export function vanishedRecords(before: Tree, after: Tree): Vanished[] {
  return [...diffTrees(before, after)]
    .filter(([table]) => !BOOKKEEPING.has(table))
    .flatMap(([table, changes]) =>
      [...changes.values()].flatMap((change) =>
        change.before && !change.after ? { table, placed: change.before } : [],
      ),
    );
}

/** Those of the vanished records that were more than half of a file, or of a table, with more than five. */
export function tooMany(before: Tree, vanished: readonly Vanished[]): Vanished[] {
  const gone = new Map<string, number>();
  for (const { table, placed } of vanished)
    for (const key of [table, placed.path]) gone.set(key, (gone.get(key) ?? 0) + 1);
  const isMass = (key: string, paths: string[]): boolean => {
    const count = gone.get(key) ?? 0;
    if (count * 2 <= MOST_IDS_UNGUARDED + 1) return false;
    const total = paths.reduce((sum, path) => sum + before.file(path).rows.size, 0);
    return total > MOST_IDS_UNGUARDED && count * 2 > total;
  };
  const guarded = new Set(
    [...gone.keys()].filter((key) => isMass(key, before.tableAt(key) === undefined ? before.paths(key) : [key])),
  );
  return vanished.filter(({ table, placed }) => guarded.has(table) || guarded.has(placed.path));
}

export function massDeletionError(store: Store, deletions: readonly MassDeletion[]): LedgerError {
  const described = deletions.map(({ direction, records, range }) => {
    const history = new RecordHistory(store, range, [...new Set(records.map(({ placed }) => placed.path))]);
    const listed = records.map(({ table, placed }) => {
      const removal = history.versions(table, placed.row.id, placed.path).find(({ after }) => !after)?.commit;
      const { id, title } = summarize({ table, id: placed.row.id, before: placed, after: undefined });
      return {
        direction,
        table,
        id,
        title,
        file: placed.path,
        commit: removal?.oid ?? null,
        author: removal?.author.name ?? null,
      };
    });
    const files = [...new Set(listed.map(({ file }) => file))];
    const place = files.length === 1 ? files[0] : `${files.length} files`;
    const heading =
      direction === 'outgoing'
        ? `This sync would delete ${listed.length} records from ${place} for everyone:`
        : `The remote has lost ${listed.length} records from ${place}, with no sign that anyone confirmed it:`;
    const lines = listLines(
      listed,
      ({ id, title, commit, author }) =>
        `${id}  ${title}  (${commit === null ? 'removed in the export' : `removed by ${author} in ${commit.slice(0, 8)}`})`,
    );
    return { listed, text: heading + lines };
  });
  const hint =
    'Nothing was pushed or applied. Run `sl sync --keep-records` to restore them, or `sl sync --allow-mass-delete` to delete them.';
  return new LedgerError('MASS_DELETION', described.map(({ text }) => text).join('\n'), hint, {
    records: described.flatMap(({ listed }) => listed),
  });
}

/** Deletions that were allowed but not yet pushed, so that a failed push does not ask again. */
export class ConfirmedDeletions {
  readonly #path: string;
  readonly #keys: Set<string>;

  constructor(store: Store) {
    this.#path = join(store.branchDir, 'confirmed-deletions.json');
    this.#keys = new Set(readList(this.#path));
  }

  has({ table, placed }: Vanished): boolean {
    return this.#keys.has(`${table}/${placed.row.id}`);
  }

  add(records: readonly Vanished[]): void {
    for (const { table, placed } of records) this.#keys.add(`${table}/${placed.row.id}`);
    if (records.length > 0) replaceFile(this.#path, JSON.stringify([...this.#keys]));
  }

  clear(): void {
    removeFile(this.#path);
  }
}
