import { fieldOf, withFields } from './codec/json.js';
import { describeConflict, mapVersions } from './fields/context.js';
import { cyclicGroups, findPath, type Neighbours } from './graph.js';
import { editLinked, type LinkedTable, linksOf } from './links.js';
import { withLink } from './references.js';
import type { Edge, FindRecord } from './table.js';
import type { Conflict } from './types.js';

/** Drops our edge from each cycle that neither side had. */
export function breakCycles(state: LinkedTable, changedIds: readonly string[]): Conflict[] {
  return (state.table.edges ?? []).flatMap((edge) => {
    const conflicts: Conflict[] = [];
    for (;;) {
      const closing = findClosingEdges(state, edge, changedIds);
      if (closing.length === 0) return conflicts;
      for (const ends of closing) conflicts.push(dropEdge(state, edge, ends));
    }
  });
}

/** One from each tangle of cycles, since dropping it may open the others there too. */
function findClosingEdges(
  state: LinkedTable,
  { field }: Edge,
  changedIds: readonly string[],
): [from: string, to: string][] {
  const [merged, ours, theirs] = [
    linksOf(state.merged, field),
    linksOf(state.ours, field),
    linksOf(state.theirs, field),
  ];
  const edgesNotIn = (side: Neighbours, ids: Iterable<string>): [string, string][] =>
    [...ids].flatMap((id) =>
      merged(id)
        .filter((to) => !side(id).includes(to))
        .map((to): [string, string] => [id, to]),
    );

  const starts = edgesNotIn(theirs, changedIds).map(([from]) => from);
  return cyclicGroups(starts, merged).flatMap((group): [string, string][] => {
    const inside: Neighbours = (id) => merged(id).filter((to) => group.has(to));
    for (const [from, to] of edgesNotIn(ours, group).filter(([, end]) => group.has(end))) {
      const cycle = [from, ...(findPath(to, from, inside) ?? [])];
      const index = cycle.findIndex((id, at) => at + 1 < cycle.length && !theirs(id).includes(cycle[at + 1] ?? ''));
      const [start, end] = [cycle[index], cycle[index + 1]];
      if (start !== undefined && end !== undefined) return [[start, end]];
    }
    return [];
  });
}

function dropEdge(state: LinkedTable, { field, mirror }: Edge, [from, to]: [string, string]): Conflict {
  const versions = mapVersions<FindRecord, ReturnType<typeof fieldOf>>(state, (side) =>
    fieldOf(side(from)?.row.value, field),
  );
  editLinked(state, from, (record) =>
    Array.isArray(record[field])
      ? withLink(record, field, to, false)
      : withFields(record, { [field]: versions.theirs }),
  );
  if (mirror) editLinked(state, to, (record) => withLink(record, mirror, from, false));
  const conflict = describeConflict(state.strategy, { kind: 'cycle', path: [field], versions, kept: 'theirs' });
  return { table: state.table.name, record_id: from, ...conflict, file: state.merged(from)?.path ?? '' };
}
