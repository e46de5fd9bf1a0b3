// One change can reach both sides of a merge with no commit in common: two clones take in the same commit of the
// code, or a rewrite copies it. From the merge base it would count twice, and undo what came after it. This is pure.
import { fieldOf, withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { canonical, editedFields } from '../../merge/equality.js';
import { otherSide } from '../../merge/fields/context.js';
import { holdsChange, mergeCleanly } from '../../merge/holds-change.js';
import { compareAge } from '../../merge/instant.js';
import { addTo } from '../../merge/multimap.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
import type { Json, JsonObject, Side } from '../../merge/types.js';
import { NO_BASE, withNoBaseFor } from '../records/conflicts/no-base.js';
import type { KnownLine, RememberedLine, Route } from '../records/known-lines.js';
import { hasValue, isLater, isSameLine, stampOf, valueIn } from '../records/known-lines.js';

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
  /** Our commits were never published, so only the code's commits can have carried a change across. */
  areOursPrivate?: boolean | undefined;
}

/** A version of each side, and a line that both of them are or took in. */
interface CommonPoint extends Record<Side, PastVersion> {
  line: KnownLine;
}

/** What one version did to one field, or to one member of a set. */
interface Edit {
  side: Side;
  version: PastVersion;
  field: string;
  part: Part;
  isIn: (record: JsonObject | undefined) => boolean;
}

type Part = Record<'base' | 'ours', Json | undefined>;

const SIDES = ['ours', 'theirs'] as const;
const isFromGit = ({ route }: RememberedLine): boolean => route === 'git';
const took = (taken: readonly RememberedLine[], route: Route, line: KnownLine): boolean =>
  taken.some((own) => own.route === route && isSameLine(own, line));

/**
 * The base gets each change that both sides have made. It has priority 2, both took in a line with 0, and theirs then
 * set 2 again: so the base gets the 0, and the result is 2. If no line shows that the two 0s are one change, the field
 * has no base, and so it is a conflict.
 */
export function findRecordBase(table: TableDefinition, sides: RecordSides): Placed | undefined {
  const points = findCommonPoints(sides);
  const start = sides.base ?? (points[0] && agreedAt(sides, points[0]));
  if (!start) return undefined;
  let record = start.row.value;
  const unsure = wonOnlyByConflict(sides);
  for (const change of changesOf(table, sides)) {
    const { field, part, isIn } = change;
    if (mayBeUndone(sides, points, change)) unsure.push(field);
    const latest = points.findLast((point) => agreesOn(sides, point, change));
    const verdict = judge(sides, change, latest);
    if (verdict === 'own' || isIn(record)) continue;
    if (verdict === 'unsure') unsure.push(field);
    // The base may lack an earlier change that this one built on.
    const clean = mergeCleanly(table, field, { ...part, theirs: fieldOf(record, field) });
    const agreed = latest && agreedAt(sides, latest).row.value;
    record = withFields(record, { [field]: clean ? clean.merged : isIn(agreed) ? fieldOf(agreed, field) : NO_BASE });
  }
  record = withNoBaseFor(record, unsure);
  const { path } = points.findLast(({ ours, theirs }) => ours.after.path === theirs.after.path)?.ours.after ?? start;
  return record === start.row.value && path === start.path ? start : { path, row: Row.of(record) };
}

/** Oldest first. */
function changesOf(table: TableDefinition, { base, past }: RecordSides): Edit[] {
  const versions = SIDES.flatMap((side) => past[side].map((version) => ({ side, version })));
  return versions
    .toSorted((first, second) => compareAge(first.version.after.row.value, second.version.after.row.value))
    .flatMap(({ side, version, version: { before = base, after } }) =>
      edited(before, after).flatMap((field) =>
        partsOf(table, field, valueIn(before, field), valueIn(after, field)).map((part): Edit => {
          const isIn: Edit['isIn'] = (own) => holdsChange(table, field, { ...part, theirs: fieldOf(own, field) });
          return { side, version, field, part, isIn };
        }),
      ),
    );
}

/** `latest` is where the sides last agreed on the change. Only what they did since can still count twice. */
function judge(sides: RecordSides, change: Edit, latest: CommonPoint | undefined): 'own' | 'shared' | 'unsure' {
  const { base, past } = sides;
  const { side, version, isIn } = change;
  const other = otherSide(side);
  const since = (name: Side): readonly PastVersion[] =>
    latest ? past[name].slice(past[name].indexOf(latest[name]) + 1) : past[name];
  const makesIt = ({ before = base, after }: PastVersion): boolean => isIn(after.row.value) && !isIn(before?.row.value);
  if (latest && !since(side).includes(version))
    return isIn(latest[side].after.row.value) && (past[other].some(makesIt) || cameByGit(latest, change))
      ? 'shared'
      : 'own';
  if (!since(other).some((twin) => (version.isCopy || twin.isCopy) && makesIt(twin))) return 'own';
  return SIDES.every((name) => isIn(sides[name]?.row.value)) ? 'shared' : 'unsure';
}

/** Oldest first, and none from before the base: a merge can bring a dropped history in again, long after its time. */
function findCommonPoints({ base, past }: RecordSides): CommonPoint[] {
  const linesOf = ({ after, taken }: PastVersion): KnownLine[] => [after, ...taken];
  const byStamp = new Map<bigint | undefined, { theirs: PastVersion; line: KnownLine }[]>();
  for (const theirs of past.theirs) for (const line of linesOf(theirs)) addTo(byStamp, stampOf(line), { theirs, line });
  const points = past.ours.flatMap((ours) =>
    linesOf(ours).flatMap((own) => {
      const match = byStamp.get(stampOf(own))?.find(({ line }) => isSameLine(line, own));
      return match ? { ours, ...match } : [];
    }),
  );
  return points
    .filter((point) => !base || !SIDES.every((side) => isLater(base, point[side].after)))
    .toSorted((first, second) => compareAge(first.ours.after.row.value, second.ours.after.row.value));
}

function agreesOn(sides: RecordSides, point: CommonPoint, change: Edit): boolean {
  const [ours, theirs] = SIDES.map((side) => change.isIn(point[side].after.row.value));
  return (ours === theirs || cameByGit(point, change)) && !mayBeOwnEdit(sides, point, change.field);
}

/** A committed line counts once: if the other side has read it and kept another value, that is settled. */
function cameByGit(point: CommonPoint, { side, version, field }: Edit): boolean {
  const tookIt = point[side] === version && took(version.taken, 'git', point.line);
  return tookIt && hasValue(point.line, field, valueIn(version.after, field));
}

/**
 * Two people can type the same bytes, though not under a stamp of their own. Whoever did, and still has that value,
 * must hear if it loses. A committed line is the other side's if its stamp says so, or it replaces a value of theirs.
 */
function mayBeOwnEdit(sides: RecordSides, point: CommonPoint, field: string): boolean {
  const isStamped = stampOf(point.line) !== undefined;
  return SIDES.some((side) => {
    const [{ before, after, taken }, others] = [point[side], sides.past[otherSide(side)]];
    const isAlike = (first?: Placed, second?: Placed): boolean => hasValue(first, field, valueIn(second, field));
    if (!before || isAlike(before, after) || !isAlike(after, sides[side])) return false;
    if (isLater(point.line, before) || (isStamped && took(taken, 'replay', point.line))) return false;
    const earlier = others.slice(0, others.indexOf(point[otherSide(side)]) + 1).map((version) => version.before);
    const follows = isStamped || earlier.some((version) => isAlike(version ?? sides.base, before));
    return !follows || !taken.some(isFromGit);
  });
}

function agreedAt(sides: RecordSides, point: CommonPoint): Placed {
  const { path, row } = point.ours.after;
  const disputed = edited(point.ours.after, point.theirs.after);
  const agreed = Object.entries(row.value).filter(
    ([field]) => !disputed.includes(field) && !mayBeOwnEdit(sides, point, field),
  );
  return { path, row: Row.of({ ...Object.fromEntries(agreed), id: row.id }) };
}

/** A squash that lacks the change may have had it and undone it, unless stamps show that it came first. */
function mayBeUndone(sides: RecordSides, points: readonly CommonPoint[], { side, version, isIn }: Edit): boolean {
  const [{ past, areOursPrivate }, other] = [sides, otherSide(side)];
  const position = past[other].findLastIndex(({ isSquash }) => isSquash);
  const { after: squash, taken = [] } = past[other][position] ?? {};
  if (!squash || isIn(squash.row.value) || (areOursPrivate && ![...version.taken, ...taken].some(isFromGit)))
    return false;
  const isPastIt = (point: CommonPoint): boolean =>
    isSameLine(point.line, point[other].after) && past[other].indexOf(point[other]) >= position;
  return stampOf(squash) === undefined || (isLater(squash, version.after) && !points.some(isPastIt));
}

/** A value that only won a conflict in a merge commit is nobody's edit, so it can't beat one that ends as it began. */
function wonOnlyByConflict({ base, past, ...tips }: RecordSides): string[] {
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
