import { fieldOf, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { editedFields, sameValue } from '../../merge/equality.js';
import { compareAge } from '../../merge/instant.js';
import type { TableDefinition } from '../../merge/table.js';
import type { Candidate } from './nearest-base.js';
import { withDroppedFields } from './same-records.js';

interface Undo {
  /** The record as it was typed, which is the base of its undoing. `undefined` if its line was removed. */
  typed: Row | undefined;
  /** The content that held it so. */
  saved: Candidate;
}

/**
 * Priority 2 was typed over with 0, and is now typed back. The file is then as it once was, which would be a rewind.
 * This finds such records, each with the base from which it is an edit. `contents` are the file's own, newest first.
 */
export function findUndos(
  table: TableDefinition,
  file: TableFile,
  base: Candidate,
  contents: readonly Candidate[],
): Map<string, Row | undefined> {
  const rowIn = ({ differing }: Candidate, id: string): Row | undefined =>
    differing.has(id) ? differing.get(id) : file.rows.get(id);
  const undos = new Map<string, Undo>();
  for (const id of base === contents[0] ? [] : (contents[0]?.differing.keys() ?? [])) {
    const [row, before] = [file.rows.get(id), rowIn(base, id)];
    const versions = contents.map((content) => ({ content, row: rowIn(content, id) }));
    const undo = row && before && findUndo(table, before, row, versions);
    if (undo) undos.set(id, undo);
  }
  // An editor that never held the typed value can't undo it. Its copy lacks more than that.
  const isExplained = (saved: Candidate): boolean =>
    [...saved.differing].every(([id, row]) => {
      const expected = undos.has(id) ? undos.get(id)?.typed : rowIn(base, id);
      if (!row || !expected) return row === expected;
      const differing = editedFields(row.value, file.rows.get(id)?.value);
      return differing.every((field) => sameValue(fieldOf(row.value, field), fieldOf(expected.value, field)));
    });
  return new Map([...undos].flatMap(([id, { typed, saved }]) => (isExplained(saved) ? [[id, typed]] : [])));
}

function findUndo(
  table: TableDefinition,
  base: Row,
  row: Row,
  versions: readonly { content: Candidate; row: Row | undefined }[],
): Undo | undefined {
  const last = versions[0]?.row;
  /** The content with which the record came to be as it is in the last one, if something outside saved it. */
  const savedBy = (isAsLast: (other: Row | undefined) => boolean): Candidate | undefined => {
    const saved = versions[versions.findIndex((version) => !isAsLast(version.row)) - 1]?.content;
    return saved?.wasFromOutside ? saved : undefined;
  };
  if (!last) {
    const saved = savedBy((other) => !other);
    return saved && { typed: undefined, saved };
  }
  if (compareAge(row.value, last.value) < 0) return undefined;
  const undone = editedFields(last.value, withDroppedFields(table, last, row).value)
    .filter((field) => sameValue(fieldOf(base.value, field), fieldOf(row.value, field)))
    .flatMap((field) => {
      const value = fieldOf(last.value, field);
      const saved = savedBy((other) => sameValue(fieldOf(other?.value, field), value));
      return saved ? { field, value, saved } : [];
    });
  const typedValues = Object.fromEntries(undone.map(({ field, value }) => [field, value]));
  return undone[0] && { typed: Row.of(withFields(base.value, typedValues)), saved: undone[0].saved };
}
