// Finds each changed line's record and its past, and asks the rule.
import { areDistinct, findClashes, follower, withoutOlderReferences } from '../../merge/id-clash.js';
import { samePlaced } from '../../merge/record.js';
import type { Change, Placed, TableDefinition } from '../../merge/table.js';
import type { Conflict, Rename, Strategy } from '../../merge/types.js';
import { wholeRecordConflict } from '../records/conflicts/conflicts.js';
import { fieldsThatDiffer, isLater, isSameLine, type KnownLine, stampOf } from '../records/known-lines.js';
import { compareWithDeleted, deletionOf, deletionUnderOldId } from '../records/tombstones.js';
import type { Tree } from '../records/tree.js';
import { knownLinesIn, type LedgerHistory } from './ledger-history.js';
import { mergeLine } from './merge-line.js';
import type { FoundLine } from './outside-lines.js';
import { withoutPurgedText } from './purged-lines.js';
import { type OutsideLine, readLine } from './rule.js';
import { withDroppedFields } from './same-records.js';

interface LedgerState {
  tree: Tree;
  past: LedgerHistory;
  strategy: Strategy;
  now: Date;
}

/** What comes of one line. With no `after`, the ledger's record stays as it is. */
export interface Judgement extends Partial<Change> {
  found: FoundLine;
  conflicts?: Conflict[];
  /** The fields that its writer must hear of. */
  told?: string[];
  /** The ledger lacks its record, and does not take it. Its writer must hear of that. */
  isRefused?: boolean;
  /** No known line has its stamp. */
  isNewlyStamped?: boolean;
  /** It was read with the marker in the place of that text. */
  hadPurgedText?: boolean;
}

export function judgeLines(
  ledger: LedgerState,
  lines: readonly FoundLine[],
): { judgements: Judgement[]; renamed: Rename[] } {
  const { tree } = ledger;
  const renamed: Rename[] = [];
  const judgements = [...new Set(lines.map(({ file }) => file))].flatMap((file) => {
    const table = tree.define(file.table);
    const own = lines.filter((found) => found.file === file).map((found) => withFormerId(tree, table, found));
    const renames = findRenames(tree, table, own);
    renamed.push(...renames.filter(({ to }) => !tree.find(table.name, to)));
    return own.map((found) => judgeLine(ledger, table, forOneRecord(ledger.past, table, found, renames)));
  });
  return { judgements, renamed };
}

/** The Go program drops `renamed_from` too. Under an id that the ledger lacks, only git's line still has it. */
function withFormerId(tree: Tree, table: TableDefinition, found: FoundLine): FoundLine {
  const { line, other } = found;
  return tree.find(table.name, line.row.id, line.path)
    ? found
    : { ...found, line: withDroppedFields(table, line, other) };
}

/** A line whose id names another record gets a new one, the same each time. A deleted record's line needs none. */
function findRenames(tree: Tree, table: TableDefinition, lines: readonly FoundLine[]): Rename[] {
  const living = lines.filter(({ line }) => !deletionOf(tree, table.name, line.row.value));
  const changes = new Map(living.map(({ line }) => [line.row.id, { before: undefined, after: line }]));
  return findClashes(table, changes, tree.finder(table.name));
}

/** Leaves out the lines of other records that have had the id, and gives the rest the ids that the ledger uses. */
function forOneRecord(past: LedgerHistory, table: TableDefinition, found: FoundLine, renames: Rename[]): FoundLine {
  const changes = renames.length > 0 ? past.changesTo(table, found.line, [found.line.path]) : undefined;
  const follow = changes && follower(table, withoutOlderReferences(table, renames, changes));
  const adapt = (other: Placed | undefined): Placed | undefined =>
    other && !areDistinct(table, other.row, found.line.row) ? (follow?.(other) ?? other) : undefined;
  const [line = found.line, previous, other] = [found.line, found.previous, found.other].map(adapt);
  return { ...found, line, previous, other, held: () => found.held()?.flatMap((earlier) => adapt(earlier) ?? []) };
}

function judgeLine(ledger: LedgerState, table: TableDefinition, found: FoundLine): Judgement {
  const { tree, past } = ledger;
  const holder = tree.find(table.name, found.line.row.id, found.line.path);
  const current = holder && !areDistinct(table, holder.row, found.line.row) ? holder : undefined;
  if (current && samePlaced(current, withDroppedFields(table, found.line, current))) return { found };

  const formerPath = current?.path ?? deletionOf(tree, table.name, found.line.row.value)?.file;
  const changes = past.changesTo(table, found.line, [found.line.path, formerPath ?? found.line.path]);
  const latest = current ?? changes.at(-1)?.before ?? changes.at(-1)?.after;
  if (!latest) return judgeUnknown(tree, table, found);
  const known = changes.length > 0 ? knownLinesIn(changes) : [latest];
  const purged = found.purge ? undefined : withoutPurgedText(past.store.repo, found, known);
  if (purged) return { ...judgeLine(ledger, table, purged), hadPurgedText: purged.line !== found.line };
  const fetched = found.isCommitted && current ? judgeFetched(past, found, current, known) : undefined;
  if (fetched) return fetched;
  const versions = new Map(changes.flatMap(({ after }) => (after ? [[stampOf(after), after] as const] : [])));
  const outside: OutsideLine = {
    ...found,
    line: withDroppedFields(table, found.line, latest),
    previous: found.previous ?? earlierInCode(found, known),
    held: found.held()?.map((line) => withDroppedFields(table, line, versions.get(stampOf(line)))),
  };
  const reading = readLine(outside, { current: latest, known, beganInExport: changes[0]?.source !== 'hand' });
  const { result, conflicts } = mergeLine(table, outside, latest, reading, ledger);
  const told = reading.verdicts
    .filter(({ field, isTold }) => isTold && !conflicts.some(({ path }) => path[0] === field))
    .map(({ field }) => field);
  const judged = { found: { ...found, line: outside.line }, told, isNewlyStamped: reading.basis !== 'stamp' };
  if (current) return { ...judged, before: current, after: result, conflicts };

  const isEdited = result && (reading.basis !== 'snapshot' || isLater(found.line, latest));
  if (isEdited && (conflicts.length > 0 || fieldsThatDiffer(result, latest).length > 0))
    return { ...judged, after: result, conflicts: [restoration(table, result), ...conflicts] };
  return { found, isRefused: !found.isCommitted || reading.verdicts.some(({ isTold }) => isTold) };
}

/** A pull brings a teammate's export before a sync brings their ledger. The sync will merge it, from its true base. */
function judgeFetched(
  past: LedgerHistory,
  found: FoundLine,
  current: Placed,
  known: KnownLine[],
): Judgement | undefined {
  const isLine = (other: KnownLine | undefined): boolean => other !== undefined && isSameLine(other, found.line);
  const changes = past.fetchedChangesTo(found.file.table, found.line.row.id, found.line.path);
  const from = changes.findIndex(({ before }) => before && isSameLine(before, current));
  if (from >= 0 && changes.slice(from).some(({ after }) => isLine(after)))
    return { found, before: current, after: found.line };
  // With no stamp, the same line may have been typed here.
  const isTheirs = stampOf(found.line) !== undefined && knownLinesIn(changes).some(isLine);
  return isTheirs && !known.some(isLine) ? { found } : undefined;
}

/** For a file that is new to this clone, the code's history has the line that the ledger knew last, or came after. */
function earlierInCode(
  { line, history, purge = (one) => one }: FoundLine,
  known: readonly KnownLine[],
): Placed | undefined {
  const isKnown = (wanted: Placed): boolean => known.some((other) => isSameLine(other, wanted));
  if (!history || isKnown(line)) return undefined;
  return history
    .rowsOf(line.row.id)
    .map(({ row }) => purge({ path: line.path, row }))
    .find((earlier) => isKnown(earlier) || known.every((other) => isLater(other, earlier)));
}

/** The ledger's history has no such record. It is new, unless a squash, a recovery or a switch took it away. */
function judgeUnknown(tree: Tree, table: TableDefinition, found: FoundLine): Judgement {
  const { line, isCommitted, previous } = found;
  const { value } = line.row;
  const tombstone = deletionOf(tree, table.name, value) ?? deletionUnderOldId(tree, table.name, value);
  if (tombstone && compareWithDeleted(value, tombstone) === 'edited-since')
    return { found, after: line, conflicts: [restoration(table, line)] };
  if (tombstone) return { found, isRefused: !isCommitted || previous !== undefined };
  return found.held()?.length ? { found, isRefused: true } : { found, after: line, isNewlyStamped: true };
}

/** The conflict for a deleted record that comes back because it was edited elsewhere. */
function restoration({ name }: TableDefinition, { path, row }: Placed): Conflict {
  const sides = { ours: row.value, theirs: null, kept: 'ours' } as const;
  return wholeRecordConflict({ table: name, record_id: row.id, file: path, kind: 'delete-edit', ...sides });
}
