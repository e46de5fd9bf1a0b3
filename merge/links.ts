import { fieldOf, withFields } from './codec/json.js';
import { Row } from './codec/row.js';
import { describeConflict, mapVersions, type Versions } from './fields/context.js';
import { cyclicGroups, findPath, type Neighbours } from './graph.js';
import { referencesIn, withLink, withLinkBack } from './references.js';
import type { Edge, FindRecord, Placed, TableDefinition } from './table.js';
import type { Conflict, JsonRecord, Strategy } from './types.js';

/** At least the rows that refer to any of these ids, in any version. */
export type Mentioning = (ids: readonly string[]) => Row[];

/** A merged table whose links may still need repair. */
export interface LinkedTable extends Versions<FindRecord> {
  table: TableDefinition;
  strategy: Strategy;
  merged: FindRecord;
  writes: Map<string, Placed | undefined>;
}

/**
 * Deleting a record took the links to it away, or left them dangling. For one that is there after all,
 * they come back as the side that kept it has them, and each gets both its halves.
 */
export function relink(state: LinkedTable, survivors: readonly string[], mentioning: Mentioning): void {
  const { table, merged } = state;
  const fields = (table.references ?? []).filter(
    (reference) => reference.table === table.name && reference.onDelete === 'unlink',
  );
  if (fields.length === 0 || survivors.length === 0) return;
  const referrers = new Map(survivors.map((id) => [id, new Set<string>()]));
  for (const row of mentioning(survivors)) {
    for (const { field } of row.fault() ? [] : fields)
      for (const id of referencesIn(row.value, field)) referrers.get(id)?.add(row.id);
  }
  for (const [id, pointing] of referrers) {
    const keeper = state.ours(id) ? state.ours : state.theirs;
    const others = new Set([...pointing, ...fields.flatMap(({ field }) => linksOf(merged, field)(id))]);
    for (const other of others) {
      for (const { field } of fields) {
        const kept = keeper(other)?.row.value;
        if (kept && referencesIn(kept, field).includes(id))
          update(state, other, (record) => withLinkBack(record, field, id, kept));
      }
      for (const [field, mirror] of mirroredFields(table)) {
        completeLink(state, [id, other], field, mirror);
        completeLink(state, [other, id], field, mirror);
      }
    }
  }
}

export function mirroredFields({ edges = [], symmetricFields = [] }: TableDefinition): [string, string][] {
  return [
    ...edges.flatMap(({ field, mirror }): [string, string][] => (mirror ? [[field, mirror]] : [])),
    ...symmetricFields.map((field): [string, string] => [field, field]),
  ];
}

function completeLink(state: LinkedTable, [from, to]: [string, string], field: string, mirror: string): void {
  const has = (id: string, name: string, other: string): boolean => linksOf(state.merged, name)(id).includes(other);
  // A mirror on both ends with no edge is how SpecLedger's Go program writes "related".
  const isMutualMirror = has(from, mirror, to) && !has(to, field, from);
  if (
    from === to ||
    !state.merged(from) ||
    !state.merged(to) ||
    !(has(from, field, to) || (has(to, mirror, from) && !isMutualMirror))
  )
    return;
  update(state, from, (record) => withLink(record, field, to, true));
  update(state, to, (record) => withLink(record, mirror, from, true));
}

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
  update(state, from, (record) =>
    Array.isArray(record[field])
      ? withLink(record, field, to, false)
      : withFields(record, { [field]: versions.theirs }),
  );
  if (mirror) update(state, to, (record) => withLink(record, mirror, from, false));
  const conflict = describeConflict(state.strategy, { kind: 'cycle', path: [field], versions, kept: 'theirs' });
  return { table: state.table.name, record_id: from, ...conflict, file: state.merged(from)?.path ?? '' };
}

function linksOf(find: FindRecord, field: string): Neighbours {
  let near: string | undefined;
  return (id) => {
    const placed = find(id, near);
    near = placed?.path ?? near;
    return placed ? referencesIn(placed.row.value, field) : [];
  };
}

function update(state: LinkedTable, id: string, change: (record: JsonRecord) => JsonRecord): void {
  const placed = state.merged(id);
  const value = placed && change(placed.row.value);
  if (placed && value && value !== placed.row.value) state.writes.set(id, { path: placed.path, row: Row.of(value) });
}
