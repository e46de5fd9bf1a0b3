import { Row } from './codec/row.js';
import type { Versions } from './fields/context.js';
import type { Neighbours } from './graph.js';
import { referencesIn, withLink, withLinkBack } from './references.js';
import type { FindRecord, Placed, TableDefinition } from './table.js';
import type { JsonRecord, Strategy } from './types.js';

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
          editLinked(state, other, (record) => withLinkBack(record, field, id, kept));
      }
      for (const [field, mirror] of mirroredFields(table)) {
        completeLink(state, [id, other], field, mirror);
        completeLink(state, [other, id], field, mirror);
      }
    }
  }
}

/**
 * The two ends of a link are merged apart, and after a rewrite even from different bases.
 * Where that leaves half of a link that was whole or absent on each side, the link stays.
 */
export function rejoinHalves(state: LinkedTable): void {
  const written = [...state.writes.keys()];
  for (const [field, mirror] of mirroredFields(state.table)) {
    const isHalved = (side: FindRecord, [from, to]: [string, string]): boolean =>
      linksOf(side, field)(from).includes(to) !== linksOf(side, mirror)(to).includes(from);
    const changed = (id: string, name: string): string[] => {
      const near = state.writes.get(id)?.path;
      const [now = [], before = []] = [state.merged, state.theirs].map((side) => linksOf(side, name, near)(id));
      return [...now.filter((other) => !before.includes(other)), ...before.filter((other) => !now.includes(other))];
    };
    const pairs = written.flatMap((id) => [
      ...changed(id, field).map((to): [string, string] => [id, to]),
      ...changed(id, mirror).map((from): [string, string] => [from, id]),
    ]);
    for (const pair of pairs) {
      if (isHalved(state.merged, pair) && !isHalved(state.ours, pair) && !isHalved(state.theirs, pair))
        completeLink(state, pair, field, mirror);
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
  editLinked(state, from, (record) => withLink(record, field, to, true));
  editLinked(state, to, (record) => withLink(record, mirror, from, true));
}

export function linksOf(find: FindRecord, field: string, start?: string): Neighbours {
  let near = start;
  return (id) => {
    const placed = find(id, near);
    near = placed?.path ?? near;
    return placed ? referencesIn(placed.row.value, field) : [];
  };
}

export function editLinked(state: LinkedTable, id: string, change: (record: JsonRecord) => JsonRecord): void {
  const placed = state.merged(id);
  const value = placed && change(placed.row.value);
  if (placed && value && value !== placed.row.value) state.writes.set(id, { path: placed.path, row: Row.of(value) });
}
