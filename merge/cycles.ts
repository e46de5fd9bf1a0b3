// A write that would close a cycle is refused. A merge has nobody to refuse, so it breaks the cycle and says so.
import { fieldOf, withFields } from './codec/json.js';
import { LedgerError } from './error.js';
import { describeConflict, mapVersions } from './fields/context.js';
import { cyclicGroups, findPath, type Neighbours } from './graph.js';
import type { MergedTable } from './link-repairs.js';
import { type Half, linksOf, otherHalf, type Records, setLink, setOtherHalf } from './links.js';
import type { FindRecord } from './table.js';
import type { Conflict, Json, Strategy } from './types.js';

export function refuseCycle({ table, find }: Records, half: Half): void {
  const wayBack = findPath(half.to, half.from, linksOf(find, half.field));
  if (!wayBack) return;
  const cycle = [half.from, ...wayBack];
  // People read "blocks" more easily than "blocked by".
  const mirror = otherHalf(table, half)?.field;
  throw mirror ? cycleError(mirror, cycle.toReversed()) : cycleError(half.field, cycle);
}

/** One pass over the graph, for a write that adds many links. Cycles that were there before are let be. */
export function refuseCyclesSince(earlier: FindRecord, records: Records, changedIds: readonly string[]): void {
  for (const { field } of records.table.edges ?? []) {
    const [now, before] = [linksOf(records.find, field), linksOf(earlier, field)];
    for (const group of cyclicGroups(changedIds, now)) {
      for (const from of group) {
        const to = now(from).find((other) => group.has(other) && !before(from).includes(other));
        if (to !== undefined) refuseCycle(records, { from, field, to });
      }
    }
  }
}

/**
 * Drops our edge from each cycle that neither side had.
 * Base has no link, ours adds A → B, theirs adds B → A. The result has B → A, and a conflict that holds A → B.
 */
export function breakCycles(merged: MergedTable, changedIds: readonly string[], strategy: Strategy): Conflict[] {
  const conflicts: Conflict[] = [];
  for (const { field } of merged.table.edges ?? []) {
    let closing: Half[];
    do {
      closing = findClosingEdges(merged, field, changedIds);
      for (const edge of closing) conflicts.push(dropEdge(merged, edge, strategy));
    } while (closing.length > 0);
  }
  return conflicts;
}

/** One from each strongly connected component, since dropping it may open the others there too. */
function findClosingEdges(merged: MergedTable, field: string, changedIds: readonly string[]): Half[] {
  const graphOf = (find: FindRecord): Neighbours => linksOf(tryingLastFile(find), field);
  const [now, ours, theirs] = [graphOf(merged.find), graphOf(merged.ours), graphOf(merged.theirs)];
  const edgesNotIn = (side: Neighbours, ids: Iterable<string>): Half[] =>
    [...ids].flatMap((from) =>
      now(from)
        .filter((to) => !side(from).includes(to))
        .map((to) => ({ from, field, to })),
    );

  const starts = edgesNotIn(theirs, changedIds).map(({ from }) => from);
  return cyclicGroups(starts, now).flatMap((group) => {
    const inside: Neighbours = (id) => now(id).filter((to) => group.has(to));
    // A new cycle has an edge that we lack. From there, walk round it to the first edge that they lack.
    for (const theirEdge of edgesNotIn(ours, group).filter(({ to }) => group.has(to))) {
      let from = theirEdge.from;
      for (const to of findPath(theirEdge.to, theirEdge.from, inside) ?? []) {
        if (!theirs(from).includes(to)) return [{ from, field, to }];
        from = to;
      }
    }
    return [];
  });
}

/** Linked records are mostly in one file, so a walk looks first where it found the last one. */
function tryingLastFile(find: FindRecord): FindRecord {
  let near: string | undefined;
  return (id) => {
    const placed = find(id, near);
    near = placed?.path ?? near;
    return placed;
  };
}

function dropEdge(merged: MergedTable, edge: Half, strategy: Strategy): Conflict {
  const { from, field } = edge;
  const placed = merged.find(from);
  if (!placed) throw new Error(`${from} is on a cycle, but not in the table`);
  const versions = mapVersions<FindRecord, Json | undefined>(merged, (find) => fieldOf(find(from)?.row.value, field));
  if (Array.isArray(placed.row.value[field])) setLink(merged, edge, false);
  else {
    // A field that holds one id goes back to theirs.
    merged.edit(from, (record) => withFields(record, { [field]: versions.theirs }));
    setOtherHalf(merged, edge, false);
  }
  const conflict = describeConflict(strategy, { kind: 'cycle', path: [field], versions, kept: 'theirs' });
  return { table: merged.table.name, record_id: from, ...conflict, file: placed.path };
}

function cycleError(field: string, cycle: string[]): LedgerError {
  const shown = cycle.length > 12 ? [...cycle.slice(0, 6), `(${cycle.length - 9} more)`, ...cycle.slice(-3)] : cycle;
  const message = `That would make a cycle of "${field}" links: ${shown.join(' → ')}.`;
  const hint = 'Remove one of those links first. `sl issue unlink` does that. Nothing was changed.';
  return new LedgerError('CYCLE', message, hint, { cycle, field });
}
