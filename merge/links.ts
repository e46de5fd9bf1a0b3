// A link is an id in a field of another record. Some have two halves: when B blocks A, A names B in one field, and B
// names A in its mirror. Only this file pairs the halves. Writes, imports, restores and the merge all come here.
import type { Neighbours } from './graph.js';
import { referencesIn, withLink, withLinkBack } from './references.js';
import type { FindRecord, TableDefinition } from './table.js';
import type { JsonRecord } from './types.js';

/** One half of a link: the record `from` names `to` in that field. */
export interface Half {
  from: string;
  field: string;
  to: string;
}

/** One version of a table, to read links in. */
export interface Records {
  table: TableDefinition;
  find: FindRecord;
}

/** `edit` decides where a change goes and whether it moves the record's time. It skips a record that is not there. */
export interface EditableRecords extends Records {
  edit: (id: string, change: (record: JsonRecord) => JsonRecord) => void;
}

/** Sets or removes both halves. */
export function setLink(records: EditableRecords, half: Half, isLinked: boolean): void {
  setHalf(records, half, isLinked);
  setOtherHalf(records, half, isLinked);
}

/** For a caller that has written this half itself. */
export function setOtherHalf(records: EditableRecords, half: Half, isLinked: boolean): void {
  const other = otherHalf(records.table, half);
  if (other) setHalf(records, other, isLinked);
}

/** Gives a link both its halves if it has either. */
export function completeLink(records: EditableRecords, half: Half): void {
  const { table, find } = records;
  const other = otherHalf(table, half);
  if (!other || half.from === half.to || !find(half.from) || !find(half.to)) return;
  if (hasHalf(find, half) || (hasHalf(find, other) && !isMutualMirror(records, other))) setLink(records, half, true);
}

/** Puts a half back as an earlier version of its record had it. */
export function restoreHalf({ edit }: EditableRecords, { from, field, to }: Half, earlier: JsonRecord): void {
  edit(from, (record) => withLinkBack(record, field, to, earlier));
}

export function otherHalf({ edges = [], symmetricFields = [] }: TableDefinition, half: Half): Half | undefined {
  const inField = (field: string): Half => ({ from: half.to, field, to: half.from });
  for (const { field, mirror } of edges) {
    if (mirror && field === half.field) return inField(mirror);
    if (mirror === half.field) return inField(field);
  }
  return symmetricFields.includes(half.field) ? inField(half.field) : undefined;
}

/** Each kind of link that has two halves, as its field and that field's mirror. */
export function mirroredFields({ edges = [], symmetricFields = [] }: TableDefinition): [string, string][] {
  return [
    ...edges.flatMap(({ field, mirror }): [string, string][] => (mirror ? [[field, mirror]] : [])),
    ...symmetricFields.map((field): [string, string] => [field, field]),
  ];
}

export function twoEndedFields(table: TableDefinition): string[] {
  return [...new Set(mirroredFields(table).flat())];
}

export function hasHalf(find: FindRecord, { from, field, to }: Half): boolean {
  return linksOf(find, field)(from).includes(to);
}

export function hasOtherHalf({ table, find }: Records, half: Half): boolean {
  const other = otherHalf(table, half);
  return other !== undefined && hasHalf(find, other);
}

/** A and B name each other in a mirror, and neither has the edge. Completing those halves would make a cycle. */
export function isMutualMirror(records: Records, half: Half): boolean {
  const isAllowed = records.table.edges?.some((edge) => edge.mirror === half.field && edge.allowsMutualMirror);
  const isAlone = (one: Half): boolean => hasHalf(records.find, one) && !hasOtherHalf(records, one);
  return isAllowed === true && isAlone(half) && isAlone({ ...half, from: half.to, to: half.from });
}

export function halvesIn(record: JsonRecord | undefined, field: string): Half[] {
  return record ? referencesIn(record, field).map((to) => ({ from: record.id, field, to })) : [];
}

/** The halves that one version of a record has, and another lacks. */
export function halvesOnlyIn(record: JsonRecord | undefined, other: JsonRecord | undefined, field: string): Half[] {
  const shared = new Set(other && referencesIn(other, field));
  return halvesIn(record, field).filter(({ to }) => !shared.has(to));
}

/** The halves by which a record refers to any of these ids. */
export function halvesTo(ids: ReadonlySet<string>, record: JsonRecord, field: string): Half[] {
  return halvesIn(record, field).filter(({ to }) => ids.has(to));
}

/** The links in one field, as a graph. */
export function linksOf(find: FindRecord, field: string): Neighbours {
  return (id) => {
    const placed = find(id);
    return placed ? referencesIn(placed.row.value, field) : [];
  };
}

function setHalf({ edit }: EditableRecords, { from, field, to }: Half, isLinked: boolean): void {
  edit(from, (record) => withLink(record, field, to, isLinked));
}
