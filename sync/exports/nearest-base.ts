import { diffFiles } from '../../merge/changes.js';
import type { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { editedFields } from '../../merge/equality.js';
import { closingFields } from '../../merge/fields/closing.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import type { TableDefinition } from '../../merge/table.js';
import type { StepBack } from './earlier-versions.js';
import type { GitVersion } from './git-versions.js';
import { isUnchanged, withDroppedFields } from './same-records.js';

/** A version that the file's writer may have started from, known by how it differs from the file. */
export interface Candidate {
  /** Its own row of each record that differs; `undefined` where it has none. */
  differing: Map<string, Row | undefined>;
  /** Set if git holds it. */
  version?: GitVersion | undefined;
  /** Set if an editor or another program saved it in this checkout. */
  wasFromOutside?: boolean | undefined;
}

export function candidateOf(table: TableDefinition, file: TableFile, base: TableFile): Candidate {
  const { added, removed } = diffFiles(base, file);
  const ids = new Set([...added, ...removed].map(({ id }) => id));
  const rows = [...ids].map((id) => [id, base.rows.get(id)] as const);
  return { differing: new Map(rows.filter(([id, row]) => !isUnchanged(table, row, file.rows.get(id)))) };
}

/** The last content and those before it, newest first. */
export function ownCandidates(
  table: TableDefinition,
  file: TableFile,
  last: Candidate,
  steps: readonly StepBack[],
): Candidate[] {
  let { differing } = last;
  const earlier = steps.map(({ rows }) => {
    differing = new Map(differing);
    for (const [id, row] of rows) {
      if (isUnchanged(table, row, file.rows.get(id))) differing.delete(id);
      else differing.set(id, row);
    }
    return { differing };
  });
  return [last, ...earlier].map((content, index) => ({ ...content, wasFromOutside: steps[index]?.wasFromOutside }));
}

/** Those from which the file is the most likely edit, in the order given. */
export function nearestOf(table: TableDefinition, file: TableFile, candidates: readonly Candidate[]): Candidate[] {
  let nearest = [...candidates];
  for (const measure of [countUnknownRecords, countUnknownTimes, countRecords, countFields]) {
    if (nearest.length <= 1) break;
    const distances = nearest.map((candidate) => measure(candidate, file, table));
    const least = Math.min(...distances);
    nearest = nearest.filter((_, index) => distances[index] === least);
  }
  return nearest;
}

/**
 * A writer can't invent a record that the ledger gave. After exports of A, then A B, then A B C, the file A C is one
 * record away from the first and from the last. But only the last explains C, so B was removed on purpose.
 */
function countUnknownRecords({ differing }: Candidate, file: TableFile, table: TableDefinition): number {
  return [...differing].filter(([id, base]) => {
    const row = file.rows.get(id);
    return row !== undefined && (!base || areDistinct(table, base, row));
  }).length;
}

/** Nor can it invent an `updated_at` that the ledger gave, though it may set one of its own. */
function countUnknownTimes({ differing }: Candidate, file: TableFile): number {
  return [...differing].filter(([id, base]) => {
    const row = file.rows.get(id);
    return base && row && compareAge(row.value, base.value) !== 0;
  }).length;
}

function countRecords({ differing }: Candidate): number {
  return differing.size;
}

/** Nobody edits a record just to move its time. A base from which it looks so is one whose value was set back. */
function countFields({ differing }: Candidate, file: TableFile, table: TableDefinition): number {
  const closing = closingFields(table.closing);
  const distances = [...differing].map(([id, base]) => {
    const row = file.rows.get(id);
    if (!base || !row) return 1;
    const fields = editedFields(base.value, withDroppedFields(table, base, row).value);
    // A state, with the time and reason of its closing, is one change.
    return new Set(fields.map((field) => (closing.includes(field) ? closing[0] : field))).size;
  });
  return distances.includes(0) ? Infinity : distances.reduce((sum, distance) => sum + distance, 0);
}
