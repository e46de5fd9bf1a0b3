// One change can reach both sides of a merge with no commit in common: two clones take in the same commit of the
// code, or a rewrite copies it. From the merge base it would count twice, and undo what came after it. This is pure.
import { fieldOf, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { canonical, editedFields, sameValue } from '../../merge/equality.js';
import { otherSide } from '../../merge/fields/context.js';
import { holdsChange, mergeCleanly, withChange } from '../../merge/holds-change.js';
import { compareAge } from '../../merge/instant.js';
import { samePlaced } from '../../merge/record.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
import type { Json, JsonObject, JsonRecord, Side } from '../../merge/types.js';
import { hasValue, isLater, isSameLine, type KnownLine, type RememberedLine, stampOf } from '../records/known-lines.js';
import { NO_BASE, withNoBaseFor } from '../records/no-base.js';

/** What one commit made of a record. */
export interface PastVersion {
  before: Placed | undefined;
  after: Placed;
  taken: readonly RememberedLine[];
  /** It was taken in or squashed, so its changes may have been made elsewhere first. */
  isCopy: boolean;
  /** It stands for versions that the history no longer shows. */
  isSquash: boolean;
}

export interface RecordSides extends Record<Side, Placed | undefined> {
  base: Placed | undefined;
  /** Each side's versions since the base, oldest first. */
  past: Record<Side, readonly PastVersion[]>;
}

interface Part {
  base: Json | undefined;
  ours: Json | undefined;
}

const SIDES = ['ours', 'theirs'] as const;

/**
 * Base has priority 2. Both sides took in a line with 0, and theirs then set 2 again. So the base gets the 0, and the
 * result is 2. If no line shows that the two 0s are one change, the field has no base, and so it is a conflict.
 */
export function findRecordBase(table: TableDefinition, sides: RecordSides): Placed | undefined {
  const meetings = findMeetings(sides);
  const start = sides.base ?? meetings[0]?.ours.after;
  if (!start) return undefined;
  let { path } = start;
  let record: JsonRecord = sides.base?.row.value ?? { id: start.row.id };
  const metAt = new Map<string, Meeting>();
  for (const meeting of meetings) {
    const shared = sharedValues(table, sides, meeting, record);
    for (const field of Object.keys(shared)) metAt.set(field, meeting);
    record = withFields(record, shared);
    if (meeting.ours.after.path === meeting.theirs.after.path) path = meeting.ours.after.path;
  }
  for (const { field, part } of equalChanges(table, sides, metAt)) {
    const holds = (value: JsonObject | undefined): boolean => holdsPart(table, field, part, value);
    if (record[field] === NO_BASE || holds(record)) continue;
    const lasts = SIDES.every((side) => holds(sides[side]?.row.value));
    const value = lasts ? withChange(table, field, { ...part, theirs: fieldOf(record, field) }) : NO_BASE;
    record = withFields(record, { [field]: value });
  }
  record = withNoBaseFor(record, [...maybeUndone(sides, meetings), ...onlyChosen(sides)]);
  return record === start.row.value && path === start.path ? start : { path, row: Row.of(record) };
}

/** A version of each side, and a line that both of them are or took in. */
interface Meeting extends Record<Side, PastVersion> {
  line: KnownLine;
}

/** Oldest first, and none from before the base: a merge can bring a dropped history in again, long after its time. */
function findMeetings({ base, past }: RecordSides): Meeting[] {
  const linesOf = ({ after, taken }: PastVersion): KnownLine[] => [after, ...taken];
  const byStamp = new Map<bigint | undefined, { theirs: PastVersion; line: KnownLine }[]>();
  for (const theirs of past.theirs)
    for (const line of linesOf(theirs))
      byStamp.set(stampOf(line), [...(byStamp.get(stampOf(line)) ?? []), { theirs, line }]);
  const meetings = past.ours.flatMap((ours) =>
    linesOf(ours).flatMap((own) => {
      const met = byStamp.get(stampOf(own))?.find(({ line }) => isSameLine(line, own));
      return met ? { ours, ...met } : [];
    }),
  );
  return meetings
    .filter((meeting) => !base || !SIDES.every((side) => isLater(base, meeting[side].after)))
    .toSorted((first, second) => compareAge(first.ours.after.row.value, second.ours.after.row.value));
}

/** What the two versions agree on, and what either of them took from the line because git brought it. */
function sharedValues(table: TableDefinition, sides: RecordSides, meeting: Meeting, base: JsonRecord): JsonObject {
  const fields = new Set(SIDES.flatMap((side) => editedFields(base, meeting[side].after.row.value)));
  const start = startOf(meeting, sides);
  const shared = [...fields].flatMap((field) => {
    const valueOf = (placed: Placed | undefined): Json | undefined => fieldOf(placed?.row.value, field);
    const changes = ({ before, after }: PastVersion): boolean => !sameValue(valueOf(before), valueOf(after));
    // Two people can type the same bytes. Whoever did, and still has that value, must hear if it loses.
    const mayBeOwnEdit = (side: Side): boolean => {
      const { before, after, taken } = meeting[side];
      const isTyped = before && !isLater(meeting.line, before) && !taken.some(({ route }) => route === 'git');
      return isTyped === true && changes(meeting[side]) && sameValue(valueOf(after), valueOf(sides[side]));
    };
    if (SIDES.some(mayBeOwnEdit)) return [];
    if (sameValue(valueOf(meeting.ours.after), valueOf(meeting.theirs.after))) {
      const met = { base: valueOf(start), ours: valueOf(meeting.ours.after), theirs: valueOf(sides.base) };
      return [[field, withChange(table, field, met)] as const];
    }
    // A squash has other changes too, so the line or the other side must show this one.
    const tookFromLine = ({ before, after, taken }: PastVersion): boolean =>
      taken.some((line) => line.route === 'git' && isSameLine(line, meeting.line)) &&
      (hasValue(meeting.line, field, valueOf(after)) ||
        SIDES.every((side) =>
          holdsPart(table, field, { base: valueOf(before), ours: valueOf(after) }, meeting[side].after.row.value),
        ));
    const copy = SIDES.map((side) => meeting[side]).find((version) => changes(version) && tookFromLine(version));
    const versions = { base: valueOf(copy?.before), ours: valueOf(copy?.after), theirs: fieldOf(base, field) };
    const value = copy && mergeCleanly(table, field, versions);
    return value ? [[field, value.merged] as const] : [];
  });
  return Object.fromEntries(shared);
}

/** Either version may descend from one before the base, and then says nothing of what the base has gained since. */
function startOf(meeting: Meeting, { base, past }: RecordSides): Placed | undefined {
  const starts = SIDES.map((side) =>
    past[side]
      .slice(0, past[side].indexOf(meeting[side]))
      .reduceRight((later, earlier) => (samePlaced(earlier.after, later.before) ? earlier : later), meeting[side]),
  ).map(({ before, after }) => before ?? after);
  return base && starts.reduce((oldest, start) => (isLater(oldest, start) ? start : oldest), base);
}

/** The changes that both sides have made since they last met, where one of the two may be a copy of the other. */
function equalChanges(
  table: TableDefinition,
  { base, past }: RecordSides,
  metAt: ReadonlyMap<string, Meeting>,
): { field: string; part: Part }[] {
  const since = (side: Side, field: string): readonly PastVersion[] => {
    const met = metAt.get(field)?.[side];
    return met ? past[side].slice(past[side].indexOf(met) + 1) : past[side];
  };
  const makes = ({ before = base, after }: PastVersion, field: string, part: Part): boolean =>
    holdsPart(table, field, part, after.row.value) && !holdsPart(table, field, part, before?.row.value);
  return SIDES.flatMap((side) =>
    past[side].flatMap((version) => {
      const { before = base, after, isCopy } = version;
      const fields = edited(before, after).filter((field) => since(side, field).includes(version));
      return fields.flatMap((field) => {
        const others = since(otherSide(side), field).filter((other) => isCopy || other.isCopy);
        return partsOf(table, field, fieldOf(before?.row.value, field), fieldOf(after.row.value, field))
          .filter((part) => others.some((other) => makes(other, field, part)))
          .map((part) => ({ field, part }));
      });
    }),
  );
}

function holdsPart(table: TableDefinition, field: string, part: Part, record: JsonObject | undefined): boolean {
  return holdsChange(table, field, { ...part, theirs: fieldOf(record, field) });
}

/** A squash that lacks the other side's change may have had it and undone it, unless stamps show that it came first. */
function maybeUndone({ past }: RecordSides, meetings: readonly Meeting[]): string[] {
  return SIDES.flatMap((side) => {
    const position = past[side].findLastIndex(({ isSquash }) => isSquash);
    const squash = past[side][position]?.after;
    const isStamped = squash !== undefined && stampOf(squash) !== undefined;
    const met = meetings.filter((meeting) => isSameLine(meeting.line, meeting[side].after));
    if (!squash || (isStamped && met.some((meeting) => past[side].indexOf(meeting[side]) >= position))) return [];
    return past[otherSide(side)].flatMap(({ before, after }) => {
      const lacked = !isStamped || isLater(squash, after) ? edited(after, squash) : [];
      return edited(before, after).filter((field) => lacked.includes(field));
    });
  });
}

/** A value that only won a conflict in a merge commit is nobody's edit, so it can't beat one that ends as it began. */
function onlyChosen({ base, past, ...tips }: RecordSides): string[] {
  return SIDES.flatMap((side) => {
    const [own = [], others = []] = [side, otherSide(side)].map((name) =>
      past[name].flatMap(({ before, after }) => edited(before, after)),
    );
    const lasting = [...own, ...edited(base, tips[otherSide(side)])];
    return edited(base, tips[side]).filter((field) => others.includes(field) && !lasting.includes(field));
  });
}

function edited(from: Placed | undefined, to: Placed | undefined): string[] {
  return from && to ? editedFields(from.row.value, to.row.value) : [];
}

/** Each member of a set is a change of its own, since the other side may have had only some of them. */
function partsOf(table: TableDefinition, field: string, base: Json | undefined, ours: Json | undefined): Part[] {
  const [earlier, later] = [base ?? [], ours ?? []];
  if (table.fields.get(field) !== 'set' || !Array.isArray(earlier) || !Array.isArray(later)) return [{ base, ours }];
  const onlyIn = (list: Json[], other: Json[]): Json[] => {
    const shared = new Set(other.map(canonical));
    return list.filter((member) => !shared.has(canonical(member)));
  };
  return [
    ...onlyIn(later, earlier).map((member) => ({ base: [], ours: [member] })),
    ...onlyIn(earlier, later).map((member) => ({ base: [member], ours: [] })),
  ];
}
