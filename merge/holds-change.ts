import { sameValue } from './equality.js';
import type { MergeContext, Versions } from './fields/context.js';
import { mergeValue } from './fields/value.js';
import type { TableDefinition } from './table.js';
import type { Json } from './types.js';

/** Whether their value has our change in it already, perhaps beside others. */
export function holdsChange(table: TableDefinition, field: string, versions: Versions): boolean {
  const context: MergeContext = { rules: table.fields, strategy: 'theirs', age: 0, hasBase: true, conflicts: [] };
  const merged = mergeValue(context, { path: [field], rule: field }, versions);
  return context.conflicts.length === 0 && sameValue(merged, versions.theirs);
}

/** Their value with our change made in it. */
export function withChange(table: TableDefinition, field: string, versions: Versions): Json | undefined {
  const context: MergeContext = { rules: table.fields, strategy: 'ours', age: 0, hasBase: true, conflicts: [] };
  return mergeValue(context, { path: [field], rule: field }, versions);
}
