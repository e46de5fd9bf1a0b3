import { textOf } from './codec/json.js';
import { sameValue } from './equality.js';
import { mapVersions, type MergeContext, type Versions } from './fields/context.js';
import { mergeValue } from './fields/value.js';
import type { TableDefinition } from './table.js';
import type { Json } from './types.js';

/** Whether their value has our change in it already, perhaps beside others. */
export function holdsChange(table: TableDefinition, field: string, versions: Versions): boolean {
  if (table.fields.get(field) === 'text' && holdsLines(mapVersions(versions, textOf))) return true;
  const clean = mergeCleanly(table, field, versions);
  return clean !== undefined && sameValue(clean.merged, versions.theirs);
}

/** Nothing if the changes conflict. */
export function mergeCleanly(
  table: TableDefinition,
  field: string,
  versions: Versions,
): { merged: Json | undefined } | undefined {
  const context: MergeContext = { rules: table.fields, strategy: 'theirs', age: 0, hasBase: true, conflicts: [] };
  const merged = mergeValue(context, { path: [field], rule: field }, versions);
  return context.conflicts.length === 0 ? { merged } : undefined;
}

/** Merges may have put other lines around and between ours, so only the lines themselves are looked for. */
function holdsLines(texts: Versions<string>): boolean {
  const { base, ours, theirs } = mapVersions(texts, (text) => new Set(text.split('\n').filter((line) => line.trim())));
  const added = [...ours].filter((line) => !base.has(line));
  const removed = [...base].filter((line) => !ours.has(line));
  const isMissing = (line: string): boolean => !theirs.has(line);
  return added.length + removed.length > 0 && !added.some(isMissing) && removed.every(isMissing);
}
