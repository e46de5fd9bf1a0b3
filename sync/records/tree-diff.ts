import { diffFiles, pairChanges, type FileDiff } from '../../merge/changes.js';
import { fieldOf, textOf } from '../../merge/codec/json.js';
import { differingFields } from '../../merge/equality.js';
import { samePlaced } from '../../merge/record.js';
import type { Change } from '../../merge/table.js';
import type { ChangeKind, RecordDiff, RecordSummary } from './types.js';
import { BOOKKEEPING } from './bookkeeping.js';
import type { Tree } from './tree.js';

/** Changes by table, then by id. */
export type Changes = Map<string, Map<string, Change>>;

/** The last comparison of each path, for comparing one base with many trees in turn. */
export type ComparedFiles = Map<string, { oid: string | undefined; rows: FileDiff }>;

/** A change that says which record it is of, for lists that span tables. */
export interface TableChange extends Change {
  table: string;
  id: string;
}

/** Reads only the files that differ. */
export function diffTrees(before: Tree, after: Tree, compared: ComparedFiles = new Map()): Changes {
  const paths = before
    .changedPaths(after)
    .filter((path) => after.tableAt(path) !== undefined)
    .toSorted();
  const fresh = paths.filter((path) => !compared.has(path) || compared.get(path)?.oid !== after.entries.get(path)?.oid);
  after.blobs.preload([before, after].flatMap((tree) => fresh.flatMap((path) => tree.readable(path) ?? [])));
  for (const path of fresh)
    compared.set(path, { oid: after.entries.get(path)?.oid, rows: diffFiles(before.file(path), after.file(path)) });
  return groupChanges(
    after,
    paths.map((path) => [path, compared.get(path)?.rows ?? { added: [], removed: [] }]),
  );
}

export function groupChanges(tree: Tree, files: readonly (readonly [string, FileDiff])[]): Changes {
  const tables = new Set(files.flatMap(([path]) => tree.tableAt(path) ?? []));
  return new Map(
    [...tables].map((table) => [table, pairChanges(files.filter(([path]) => tree.tableAt(path) === table))]),
  );
}

/** The changes of value to users' records, in one list. */
export function listChanges(changes: Changes, { withBookkeeping = false } = {}): TableChange[] {
  return [...changes]
    .filter(([table]) => withBookkeeping || !BOOKKEEPING.has(table))
    .flatMap(([table, byId]) => [...byId].map(([id, change]) => ({ table, id, ...change })))
    .filter(({ before, after }) => !samePlaced(before, after));
}

export function summarize({ table, id, before, after }: TableChange): RecordSummary {
  return { table, id, title: textOf((after ?? before)?.row.parse().title), change: kindOf({ before, after }) };
}

function kindOf({ before, after }: Change): ChangeKind {
  if (!before) return 'added';
  return after ? 'modified' : 'deleted';
}

export function summarizeDiff(before: Tree, after: Tree): RecordSummary[] {
  return listChanges(diffTrees(before, after)).map(summarize);
}

export function describeChange(change: TableChange): RecordDiff {
  const [from, to] = [change.before?.row.value, change.after?.row.value];
  const fields = differingFields(to, from).map(
    (field) => [field, { from: fieldOf(from, field) ?? null, to: fieldOf(to, field) ?? null }] as const,
  );
  return { ...summarize(change), fields: Object.fromEntries(fields) };
}

/** Names a change in a commit's subject. */
export function nameChanges(changes: readonly TableChange[]): string {
  const [first] = changes;
  if (first && changes.length === 1) return `${first.id} ${summarize(first).title}`.trim();
  return changes.length <= 3 ? changes.map(({ id }) => id).join(', ') : `${changes.length} records`;
}

/** A notice must name its records, but thousands of ids would bury it. */
export function nameSome(ids: readonly string[], most = 200): string {
  return ids.slice(0, most).join(', ') + (ids.length > most ? ` and ${ids.length - most} more` : '');
}

/** Lines for an error's message, cut short when there are many. */
export function listLines<T>(items: readonly T[], describe: (item: T) => string, most = 20): string {
  const lines = items.slice(0, most).map(describe);
  return [...lines, ...(items.length > most ? [`and ${items.length - most} more`] : [])]
    .map((line) => `\n  ${line}`)
    .join('');
}
