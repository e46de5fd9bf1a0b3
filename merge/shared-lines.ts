import { fieldOf, textOf, withFields } from './codec/json.js';
import { Row } from './codec/row.js';
import { editedFields } from './equality.js';
import { mapVersions, type Versions } from './fields/context.js';
import { mergeCleanly } from './holds-change.js';
import type { Change, Placed, TableDefinition } from './table.js';

/**
 * One addition to a text can reach both sides by different ways, and so stand at different places. Ours is "a b" and
 * theirs "b a c", which would merge to "a b a c". This gives our change with such a text merged already, as "a b c".
 * Other equal lines stay, since they belong to different blocks. `past` tells which lines were added together.
 */
export function withSharedLinesOnce(
  table: TableDefinition,
  change: Change,
  theirs: Placed | undefined,
  past: () => readonly Change[],
): Change {
  if (!change.before || !change.after || !theirs) return change;
  let { before, after } = change;
  for (const field of editedFields(before.row.value, after.row.value)) {
    if (table.fields.get(field) !== 'text') continue;
    const values = mapVersions({ base: before, ours: after, theirs }, ({ row }) => fieldOf(row.value, field));
    if (textOf(values.base) === textOf(values.theirs)) continue;
    const merged = textOf(mergeCleanly(table, field, values));
    const blocks = (): string[][] => past().map((earlier) => addedLines(earlier, field));
    const text = withoutRepeats(merged, mapVersions(values, textOf), blocks);
    if (text === merged) continue;
    [before, after] = [withText(before, field, textOf(values.theirs)), withText(after, field, text)];
  }
  return after === change.after ? change : { before, after };
}

function withoutRepeats(merged: string, texts: Versions<string>, blocks: () => string[][]): string {
  const { ours, theirs } = mapVersions(texts, countLines);
  const allowed = (line: string): number => Math.max(ours.get(line) ?? 0, theirs.get(line) ?? 0);
  if ([...countLines(merged)].every(([line, count]) => count <= allowed(line))) return merged;
  const isOnBothSides = (line: string): boolean => ours.has(line) && theirs.has(line);
  const shared = new Set(blocks().flatMap((block) => (block.every(isOnBothSides) ? block : [])));
  const met = new Map<string, number>();
  const isKept = (line: string): boolean => {
    const count = (met.get(line) ?? 0) + 1;
    met.set(line, count);
    return !shared.has(line) || count <= allowed(line);
  };
  return merged.split('\n').filter(isKept).join('\n');
}

function addedLines({ before, after }: Change, field: string): string[] {
  const linesIn = (placed: Placed | undefined): Map<string, number> =>
    countLines(textOf(fieldOf(placed?.row.value, field)));
  const old = linesIn(before);
  return [...linesIn(after).keys()].filter((line) => !old.has(line));
}

/** Blank lines are left out. */
function countLines(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of text.split('\n')) if (line.trim()) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

function withText({ path, row }: Placed, field: string, text: string): Placed {
  return { path, row: Row.of(withFields(row.value, { [field]: text })) };
}
