import { fieldOf, withFields } from './codec/json.js';
import { Row } from './codec/row.js';
import { canonical, isEmpty, sameValue } from './equality.js';
import { RENAMED_FROM } from './format-fields.js';
import { hexDigest } from './hash.js';
import { mapReferences, referencesIn } from './references.js';
import type { Change, FindRecord, Identity, Placed, TableDefinition } from './table.js';
import type { JsonRecord, Rename } from './types.js';

/** Two records under one id are two things when both their birth and their name differ. */
export function areDistinct({ identity }: TableDefinition, first: Row, second: Row): boolean {
  if (!identity || first.hasSameLine(second)) return false;
  return [identity.birth, identity.name].every((field) => {
    const [a, b] = [fieldOf(first.value, field), fieldOf(second.value, field)];
    return !isEmpty(a) && !isEmpty(b) && !sameValue(a, b);
  });
}

/** The same on every clone and in every replay, since it depends on nothing that an edit changes. */
export function replacementId(
  { birth }: Identity,
  record: JsonRecord,
  find: FindRecord,
  isReserved: (id: string) => boolean,
): string {
  const prefix = /^[^-]*-/.exec(record.id)?.[0] ?? `${record.id}-`;
  for (let attempt = 0; ; attempt++) {
    const id = prefix + hexDigest('sha256', `${record.id}|${canonical(record[birth])}|${attempt}`).slice(0, 6);
    const holder = find(id)?.row.value;
    const isSameRecord = holder?.[RENAMED_FROM] === record.id && sameValue(holder[birth], record[birth]);
    if (isSameRecord || (!holder && !isReserved(id))) return id;
  }
}

/** Our records whose ids name something else on their side. One that they have renamed already gets that id. */
export function findClashes(
  table: TableDefinition,
  changes: ReadonlyMap<string, Change>,
  theirs: FindRecord,
): Rename[] {
  const { identity } = table;
  if (!identity) return [];
  const renames: Rename[] = [];
  const chosen = new Set<string>();
  for (const [id, { before, after }] of changes) {
    const ours = before ?? after;
    const holder = ours && theirs(id, ours.path);
    if (!ours || (holder && !areDistinct(table, ours.row, holder.row))) continue;
    const to = replacementId(identity, ours.row.value, theirs, (other) => changes.has(other) || chosen.has(other));
    // What we deleted needs no new id. Theirs may be an edit of it after all, so that stays a conflict.
    // Where the id is free again, only a rename that they have made already counts.
    if ((!after || !holder) && !theirs(to)) continue;
    chosen.add(to);
    renames.push({ table: table.name, from: id, to });
  }
  const vacated = new Set(renames.map(({ from }) => from));
  for (const [id, { after }] of changes) {
    const to = after?.row.bytes.includes(RENAMED_FROM) ? idOfTwin(identity, after.row.value, theirs) : undefined;
    if (to === undefined || theirs(id, after?.path)) continue;
    if (!changes.get(to)?.after || vacated.has(to)) renames.push({ table: table.name, from: id, to });
  }
  return renames;
}

/** A record can reach two clones through a tracked file, and meet a clash in only one. It is still one record. */
function idOfTwin({ birth }: Identity, record: JsonRecord, theirs: FindRecord): string | undefined {
  const formerId = record[RENAMED_FROM];
  if (isEmpty(record[birth]) || typeof formerId !== 'string') return undefined;
  const twin = theirs(formerId)?.row.value;
  return twin && sameValue(twin[birth], record[birth]) ? twin.id : undefined;
}

/** Our changes as if the renamed records had always had their new ids. */
export function followRenames(
  table: TableDefinition,
  changes: ReadonlyMap<string, Change>,
  renames: readonly Rename[],
): ReadonlyMap<string, Change> {
  if (renames.length === 0) return changes;
  const follow = follower(table, renames);
  const followed = new Map<string, Change>();
  for (const [oldId, change] of changes) {
    const [before, after] = [follow(change.before), follow(change.after)];
    const id = (before ?? after)?.row.id ?? oldId;
    // A record that we deleted under one id and have again under another is one change.
    const other = followed.get(id);
    followed.set(id, { before: before ?? other?.before, after: after ?? other?.after });
  }
  return followed;
}

/** A reference that a record had before the clash means the id's holder, so it does not follow the newcomer. */
export function withoutOlderReferences(
  table: TableDefinition,
  renames: readonly Rename[],
  past: readonly Change[],
): Rename[] {
  return renames.filter((rename) => {
    const follow = follower(table, [rename]);
    return past.every(({ after }) => after?.row.id === rename.from || follow(after) === after);
  });
}

/** Gives a record its new id, and its references theirs. */
export function follower(
  table: TableDefinition,
  renames: readonly Rename[],
): (placed: Placed | undefined) => Placed | undefined {
  const newIds = new Map(renames.map((rename) => [`${rename.table}/${rename.from}`, rename.to]));
  return (placed) => {
    if (!placed) return undefined;
    const to = newIds.get(`${table.name}/${placed.row.id}`);
    const formerId = to === placed.row.value[RENAMED_FROM] ? undefined : placed.row.id;
    let value =
      to === undefined ? placed.row.value : withFields(placed.row.value, { id: to, [RENAMED_FROM]: formerId });
    for (const { field, table: target } of table.references ?? []) {
      if (!referencesIn(value, field).some((id) => newIds.has(`${target}/${id}`))) continue;
      value = mapReferences(value, field, (id) => newIds.get(`${target}/${id}`) ?? id);
    }
    return value === placed.row.value ? placed : { path: placed.path, row: Row.of(value) };
  };
}
