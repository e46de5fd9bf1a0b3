// Our unpublished commits were made on what a rewrite dropped, and can carry some of it along: a typo that was mended
// beside a purged secret, a conflict that holds one, or a subject that names a record by its old title.
import { fieldOf, isObject, textOf, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { editedFields } from '../../merge/equality.js';
import { parseInstant } from '../../merge/instant.js';
import type { Placed } from '../../merge/table.js';
import type { Json } from '../../merge/types.js';
import type { Commit } from '../git/commits.js';
import { BOOKKEEPING, CONFLICTS, TOMBSTONES } from '../records/bookkeeping.js';
import { Draft } from '../records/draft.js';
import { diffTrees, listChanges, type TableChange } from '../records/tree-diff.js';
import type { Tree } from '../records/tree.js';
import { commitMessage } from '../store/commit-writer.js';
import { readChanges, type RecordHistory } from '../store/versions/record-history.js';
import { lineTrailersOf, withTrailers } from '../store/versions/sources.js';
import type { RewrittenSides } from './rewritten-sides.js';

export interface Cleaned {
  tree: Tree;
  /** The records whose text it had. */
  carriers: TableChange[];
}

type RecordAt = Pick<TableChange, 'table' | 'id'> & { path: string };

const WORD = /[\p{L}\p{N}_-]+/gu;

/** What we would publish, without the values and conflicts that hold text which the remote dropped from their record. */
export function withoutDroppedText(sides: RewrittenSides, outgoing: Tree): Cleaned {
  const draft = new Draft(outgoing);
  const carriers = new Map<string, TableChange>();
  for (const change of listChanges(diffTrees(sides.theirs, outgoing), { withBookkeeping: true })) {
    const { table, id, before: published, after } = change;
    if (!after || (BOOKKEEPING.has(table) && table !== CONFLICTS)) continue;
    const record = table === CONFLICTS ? recordOfConflict(after) : { table, id, path: after.path };
    const kept =
      table === CONFLICTS ? cleanConflict(sides, record, after, published) : cleanRecord(sides, change, after);
    if (kept === after) continue;
    draft.set(table, id, kept, after.path);
    if (!kept && table !== CONFLICTS)
      draft.set(TOMBSTONES, `${table}/${id}`, sides.theirs.find(TOMBSTONES, `${table}/${id}`));
    const [ours, theirs] = [sides.ours, sides.theirs].map((tree) => tree.find(record.table, record.id, record.path));
    carriers.set(`${record.table}/${record.id}`, { table: record.table, id: record.id, before: ours, after: theirs });
  }
  return { tree: carriers.size > 0 ? draft.toTree() : outgoing, carriers: [...carriers.values()] };
}

/** A message that holds dropped text of a record that its commit changes gives way to one that has only ids. */
export function withoutDroppedTitles(sides: RewrittenSides, commits: readonly Commit[]): Commit[] {
  return readChanges(sides.histories.ours.store, commits).map(({ commit, changes }) => {
    const records = changes.flatMap(({ table, id, before, after }) =>
      BOOKKEEPING.has(table) ? [] : { table, id, path: (before ?? after)?.path ?? '' },
    );
    if (
      !records.some((record) => holdsDropped(sides, record, versionsIn(sides.histories.ours, record), commit.message))
    )
      return commit;
    const subject = `Update ${records.length > 3 ? `${records.length} records` : records.map(({ id }) => id).join(', ')}`;
    return { ...commit, message: withTrailers(commitMessage(subject), lineTrailersOf(commit)) };
  });
}

/** Our edit started from the value that we last synced. A word from elsewhere was typed anew. */
function cleanRecord(sides: RewrittenSides, { table, id, before }: TableChange, ours: Placed): Placed | undefined {
  const [{ path }, { value }] = [ours, ours.row];
  const synced = sides.ours.find(table, id, path)?.row.value;
  const fields = editedFields(before?.row.value, value).filter((field) =>
    holdsDropped(sides, { table, id, path }, fieldOf(synced, field), fieldOf(value, field)),
  );
  if (fields.length === 0) return ours;
  const published = Object.fromEntries(fields.map((field) => [field, fieldOf(before?.row.value, field)]));
  return before && { path, row: Row.of(withFields(value, published)) };
}

/** A conflict can do without its base, but not without a side. */
function cleanConflict(sides: RewrittenSides, record: RecordAt, ours: Placed, published?: Placed): Placed | undefined {
  const { value } = ours.row;
  const holds = (part: Json | undefined): boolean =>
    holdsDropped(sides, record, versionsIn(sides.histories.ours, record), part);
  if ([value.ours, value.theirs, value.companions].some(holds)) return published;
  return holds(value.base) ? { path: ours.path, row: Row.of({ ...value, base: null }) } : ours;
}

function recordOfConflict({ row: { value } }: Placed): RecordAt {
  return { table: textOf(value.table), id: textOf(value.record_id), path: textOf(value.file) };
}

function versionsIn(history: RecordHistory, { table, id, path }: RecordAt): Json[] {
  return history.versions(table, id, path).flatMap(({ after }) => after?.row.value ?? []);
}

/** Whether the value has a line or a word of `synced` that is neither in the remote's file nor in its record's past there. */
function holdsDropped(
  sides: RewrittenSides,
  record: RecordAt,
  synced: Json | undefined,
  value: Json | undefined,
): boolean {
  const text = linesIn(value).join('\n');
  const words = new Set(text.match(WORD));
  const file = sides.theirs.bytes(record.path);
  const missing = [...piecesOf(synced)]
    .filter((piece) => piece !== record.id && (words.has(piece) || (piece.includes(' ') && text.includes(piece))))
    .filter((piece) => !file?.includes(JSON.stringify(piece).slice(1, -1)));
  if (missing.length === 0) return false;
  const published = piecesOf(versionsIn(sides.histories.theirs, record));
  return missing.some((piece) => !published.has(piece));
}

function piecesOf(value: Json | undefined): Set<string> {
  return new Set([...new Set(linesIn(value))].flatMap((line) => [line, ...(line.match(WORD) ?? [])]));
}

function linesIn(value: Json | undefined): string[] {
  if (typeof value === 'string')
    return parseInstant(value) === undefined ? value.split('\n').map((line) => line.replace(/\s+/g, ' ').trim()) : [];
  if (Array.isArray(value)) return value.flatMap(linesIn);
  return isObject(value) ? Object.values(value).flatMap(linesIn) : [];
}
