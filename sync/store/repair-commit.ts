import { joinLines } from '../../merge/codec/decode.js';
import type { Row } from '../../merge/codec/row.js';
import { type BadLine, describeBadLine, type TableFile } from '../../merge/codec/table-file.js';
import { sameRow } from '../../merge/equality.js';
import type { Conflict } from '../../merge/types.js';
import { listCommits } from '../git/commits.js';
import type { Entry } from '../git/objects.js';
import { bookkeepingPath, TOMBSTONES } from '../records/bookkeeping.js';
import {
  bytesAsText,
  duplicateConflict,
  storeConflictOnce,
  wholeRecordConflict,
} from '../records/conflicts/conflicts.js';
import { Draft } from '../records/draft.js';
import { FORMAT_MARKER, FORMAT_PATH, isKnownFormat } from '../records/format.js';
import { activeTombstone } from '../records/tombstones.js';
import type { Tree } from '../records/tree.js';
import { commitMessage, type PlannedCommit } from './commit-writer.js';
import type { Store } from './store.js';
import { lineAuthors } from './versions/line-authors.js';

const MAX_QUOTED_BYTES = 2 ** 20;
const MAX_QUOTED_LINES = 100;

/**
 * Checks a commit that plain git may have made. Lines that are also in `good` need no parsing,
 * and the tombstones of `previous` must still be there.
 * Returns the commit that makes it a sound ledger again, if it needs one.
 */
export function repairCommit(
  store: Store,
  commit: string,
  tree: Tree,
  { good, previous }: { good: Tree; previous: Tree },
): PlannedCommit | undefined {
  const paths = good.changedPaths(tree).filter((path) => tree.tableAt(path) !== undefined);
  store.blobs.preload(
    [tree, good].flatMap((side) => [...paths, FORMAT_PATH].flatMap((path) => side.readable(path) ?? [])),
  );
  const files = new Map<string, Entry>();
  const conflicts: Conflict[] = [];
  if (!isKnownFormat(tree.bytes(FORMAT_PATH), store.branch)) files.set(FORMAT_PATH, store.blobs.add(FORMAT_MARKER));
  for (const path of paths) {
    const known = good.file(path).rows;
    const file = tree.file(path).verify((row) => row.hasSameLine(known.get(row.id)));
    if (!file.isCanonical) files.set(path, store.blobs.add(repairFile(store, { commit, tree, path, file }, conflicts)));
  }
  const draft = new Draft(files.size > 0 ? tree.with(files) : tree);
  for (const conflict of conflicts) storeConflictOnce(draft, conflict);
  if (previous.changedPaths(tree).includes(bookkeepingPath(TOMBSTONES))) {
    // Tombstones are permanent: without them, old copies would bring deleted records back.
    for (const placed of previous.rows(TOMBSTONES)) {
      if (!draft.find(TOMBSTONES, placed.row.id) && !placed.row.fault()) draft.set(TOMBSTONES, placed.row.id, placed);
    }
  }
  const repaired = draft.toTree();
  return repaired === tree
    ? undefined
    : { tree: repaired, message: commitMessage(`Mend what plain git left in ${commit.slice(0, 8)}`) };
}

interface Damaged {
  commit: string;
  tree: Tree;
  path: string;
  file: TableFile;
}

/** Each broken line gives way to the last good version of its record, and goes to the conflicts table. */
function repairFile(store: Store, damaged: Damaged, conflicts: Conflict[]): Buffer {
  const { commit, tree, path, file } = damaged;
  const table = tree.tableAt(path) ?? '';
  const missing = file.badLines.length > 0 ? missingRows(store, damaged, table) : new Map<string, Row>();
  const lines = [...file.rows.values()].map(({ line, bytes }) => ({ line, bytes }));
  const authorOf = lineAuthors(store.repo, commit, path);
  for (const [index, bad] of file.badLines.entries()) {
    const id = /"id"\s*:\s*"([^"\\]+)"/.exec(bad.bytes.toString('utf8', 0, MAX_QUOTED_BYTES))?.[1] ?? null;
    const restored = id === null ? undefined : missing.get(id);
    if (restored && missing.delete(restored.id)) lines.push({ line: bad.line, bytes: restored.bytes });
    if (index >= MAX_QUOTED_LINES) continue;
    const good = restored ?? (id === null ? undefined : file.rows.get(id));
    conflicts.push({
      ...wholeRecordConflict({
        table,
        record_id: id,
        file: path,
        kind: 'broken-line',
        ours: good?.value ?? null,
        theirs: quote(bad, commit),
        kept: 'ours',
      }),
      ours_by: good ? authorOf(good.bytes) : null,
      theirs_by: authorOf(bad.line === 0 ? undefined : bad.bytes),
    });
  }
  for (const lost of file.duplicates) {
    const kept = file.rows.get(lost.id);
    if (sameRow(lost, kept)) continue;
    conflicts.push({
      ...duplicateConflict(table, path, lost.value, kept?.value),
      ours_by: authorOf(lost.bytes),
      theirs_by: kept ? authorOf(kept.bytes) : null,
    });
  }
  const [first] = file.badLines;
  if (first) {
    const message = `Commit ${commit.slice(0, 8)} on ${store.branch} broke ${describeBadLine(path, first)}. The last good version stays.`;
    store.notify({ level: 'warning', message, hint: 'Run `sl conflicts list` to see what it held.' });
  }
  return joinLines([...lines.toSorted((a, b) => a.line - b.line), ...missing.values()].map(({ bytes }) => bytes));
}

/** The newest readable version of each record that the damage may have taken, back to the last sound file. */
function missingRows(store: Store, { commit, tree, path }: Damaged, table: string): Map<string, Row> {
  const rows = new Map<string, Row>();
  for (const { oid } of listCommits(store.repo, ['--first-parent', commit], [path])) {
    const earlier = store.treeAt(oid).file(path).verify();
    for (const [id, row] of earlier.rows) {
      if (!rows.has(id) && !tree.find(table, id, path) && !activeTombstone(tree, table, id)) rows.set(id, row);
    }
    if (earlier.badLines.length === 0) break;
  }
  return rows;
}

function quote({ bytes, reason, line }: BadLine, commit: string): string {
  if (line === 0 || bytes.length > MAX_QUOTED_BYTES) return `(${reason}; see commit ${commit})`;
  return bytesAsText(bytes);
}
