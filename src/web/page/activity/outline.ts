import { groupBy } from '../../../../merge/multimap.js';
import type { RecordDiff } from '../../../../sync/records/types.js';
import { textOf } from '../parts/format.js';

/** A record that comes or goes whole. */
export interface OutlineRow {
  diff: RecordDiff;
  record: Record<string, unknown>;
  /** How many of its ancestors are in the outline too. */
  depth: number;
}

/** As a plan reads: each parent before its children, and those in their plan's order or else the oldest first. */
export function outlineOf(diffs: readonly RecordDiff[]): OutlineRow[] {
  const rows = diffs
    .map((diff) => ({ diff, record: recordOf(diff), depth: 0 }))
    .toSorted((first, second) => positionOf(first) - positionOf(second) || birthOf(first) - birthOf(second));
  const ids = new Set(diffs.map(({ id }) => id));
  const parentOf = ({ record }: OutlineRow): string => textOf(record.parentId);
  const children = groupBy(rows, parentOf);
  const outline = new Set<OutlineRow>();
  const add = (row: OutlineRow, depth: number): void => {
    if (outline.has(row)) return;
    outline.add(Object.assign(row, { depth }));
    for (const child of children.get(row.diff.id) ?? []) add(child, depth + 1);
  };
  // The second pass is for parents that form a cycle, which a file can bring.
  for (const row of [...rows.filter((each) => !ids.has(parentOf(each))), ...rows]) add(row, 0);
  return [...outline];
}

function recordOf({ change, fields }: RecordDiff): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(fields).map(([name, { from, to }]) => [name, change === 'added' ? to : from]),
  );
}

function positionOf({ record }: OutlineRow): number {
  const position = (record.plan_item as { position?: unknown } | null | undefined)?.position;
  return typeof position === 'number' ? position : 0;
}

function birthOf({ record }: OutlineRow): number {
  return Date.parse(textOf(record.created_at)) || 0;
}
