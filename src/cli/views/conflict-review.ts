import { fieldOf, isObject, textOf } from '../../../merge/codec/json.js';
import { editedFields } from '../../../merge/equality.js';
import { otherSide } from '../../../merge/fields/context.js';
import type { Json, JsonObject, Side } from '../../../merge/types.js';
import { keptSide } from '../../../sync/records/conflicts/conflict-values.js';
import type { StoredConflict } from '../../../sync/records/types.js';
import type { ConflictReview } from '../../conflicts/review-types.js';
import { named } from '../../text/name-in-hints.js';
import { screenWidth } from '../terminal/table.js';
import { truncate, widthOf } from '../terminal/width.js';
import { atMost, escapeLine, indent, lines, preview, style } from '../terminal/text.js';
import { causeOf } from './conflicts.js';
import { textDiff } from './text-diff.js';

const SIDES = ['ours', 'theirs'] as const;
const SHORT_VALUE = 36;
const MOST_FIELDS = 8;
const WIDTH_IN_A_PIPE = 80;

export function renderReviews(reviews: readonly ConflictReview[]): string {
  if (reviews.length === 0) return 'No conflicts.';
  const width = Number.isFinite(screenWidth()) ? Math.max(40, screenWidth()) : WIDTH_IN_A_PIPE;
  const hint = lines(
    named('Decide with `sl conflicts resolve ID` and --mine, --take NAME or --value VALUE.'),
    'With --keep, what stands is accepted.',
  );
  const shown = reviews.map((review) => renderReview(review, width));
  const areDecided = reviews.every(({ conflict }) => conflict.resolved_at);
  return (areDecided ? shown : [...shown, style.dim(hint)]).join('\n\n');
}

function renderReview(review: ConflictReview, width: number): string {
  const { conflict, title, isEdited } = review;
  const [id, subject] = [escapeLine(conflict.id), escapeLine(conflict.record_id ?? conflict.file)];
  const room = width - id.length - subject.length - 4;
  const body = lines(
    `${conflict.field === null ? 'The record' : escapeLine(conflict.field)}: ${causeOf(conflict)}`,
    indent(lines(conflict.path.length > 0 ? fieldSides(review, width - 4) : recordSides(review, width - 4))),
    isEdited && style.yellow(laterEdit(review, width)),
    nextStep(review),
  );
  const heading = `${style.bold(id)}  ${style.cyan(subject)}  ${truncate(escapeLine(title.slice(0, 4 * width)), room)}`;
  return lines(heading.trimEnd(), indent(body));
}

function fieldSides(review: ConflictReview, width: number): string[] {
  const { conflict, sides } = review;
  const { base } = conflict;
  const [ours, theirs] = [sides.ours.value, sides.theirs.value];
  if (isLong(ours) || isLong(theirs)) return [...legend(review), ...textDiff(textOf(ours), textOf(theirs), width)];
  const rows = SIDES.map((side) => [nameOf(conflict, side), `${preview(sides[side].value)}${markOf(review, side)}`]);
  return aligned(base === null ? rows : [...rows, ['before', preview(base, SHORT_VALUE)]]);
}

function recordSides(review: ConflictReview, width: number): string[] {
  const { conflict, sides } = review;
  const { kind, base } = conflict;
  const [ours, theirs] = [sides.ours.value, sides.theirs.value];
  if (isObject(ours) && isObject(theirs)) return [...legend(review), ...recordDiff(ours, theirs, width)];
  if (typeof ours === 'string' && typeof theirs === 'string') return fieldSides(review, width);
  const describe = (value: Json): string => {
    if (value === null) return kind === 'broken-line' ? '(no earlier version)' : 'deleted it';
    if (kind === 'broken-line' && isObject(value)) return 'the last good version';
    if (!isObject(value) || !isObject(base)) return preview(value, kind === 'broken-line' ? 300 : SHORT_VALUE);
    return `changed ${truncate(escapeLine(editedFields(value, base).join(', ')), SHORT_VALUE) || 'its place'}`;
  };
  return aligned(
    SIDES.map((side) => [nameOf(conflict, side), `${describe(sides[side].value)}${markOf(review, side)}`]),
  );
}

function recordDiff(ours: JsonObject, theirs: JsonObject, width: number): string[] {
  const describe = (field: string): string => {
    const diff = textDiff(textOf(fieldOf(ours, field)), textOf(fieldOf(theirs, field)), width - 2);
    return lines(
      `${truncate(escapeLine(field), width - 1)}:`,
      diff.map((row) => `  ${row}`),
    );
  };
  return atMost(MOST_FIELDS, editedFields(ours, theirs), describe, style.dim);
}

function legend(review: ConflictReview): string[] {
  const entry = (side: Side): string => `${nameOf(review.conflict, side)}${markOf(review, side)}`;
  return [`${style.red('-')} is ${entry('ours')}`, `${style.green('+')} is ${entry('theirs')}`];
}

function laterEdit({ conflict, value, exists }: ConflictReview, width: number): string {
  if (conflict.field === null || !exists) return `It has been ${exists ? 'edited' : 'deleted'} since.`;
  return `Edited since. Now: ${preview(value, width - 26)}`;
}

function nextStep({ conflict, sides, isEdited }: ConflictReview): string {
  if (conflict.resolved_at) return `Resolved by ${escapeLine(conflict.resolved_by)}.`;
  const command = named(`sl conflicts resolve ${shellWord(conflict.id)}`);
  const loser = otherSide(keptSide(conflict));
  if (isEdited || sides[loser].refusal) return `To accept: ${command} --keep`;
  if (conflict.kind === 'unique') return `To keep one row: ${command} --ours (or --theirs)`;
  const name = conflict[`${loser}_by`];
  const flag = name && conflict.ours_by !== conflict.theirs_by ? `--take ${shellWord(name)}` : `--${loser}`;
  return lines(
    conflict.kept === null &&
      style.yellow('It waits for a decision, and the clone that made it pushes nothing until then.'),
    `To switch: ${command} ${flag}`,
  );
}

function nameOf(conflict: StoredConflict, side: Side): string {
  const name = conflict[`${side}_by`];
  return name ? `${truncate(escapeLine(name), 24)} (${side})` : side;
}

function markOf({ conflict, sides, isEdited }: ConflictReview, side: Side): string {
  const { stands, refusal } = sides[side];
  if (stands) return style.green(conflict.kept === null ? '  ← stands for now' : '  ← stands');
  if (refusal?.cause === 'cycle') return style.dim('  ← would make a cycle');
  if (refusal?.cause === 'deleted-link') return style.dim('  ← links to what is deleted');
  if (side !== keptSide(conflict) || conflict.kind === 'unique') return '';
  return style.green(isEdited ? '  ← was kept' : '  ← was kept in part');
}

function isLong(value: Json): boolean {
  const text = textOf(value);
  return text.length > SHORT_VALUE || widthOf(text) > SHORT_VALUE || text.includes('\n');
}

function aligned(rows: string[][]): string[] {
  const widest = Math.max(...rows.map(([name = '']) => widthOf(name)));
  return rows.map(([name = '', text]) => `${name}${' '.repeat(widest - widthOf(name))}  ${text}`);
}

/** Names and ids come from teammates, and people paste these commands into a shell. */
function shellWord(text: string): string {
  return /^[\p{L}\p{N}][\p{L}\p{N}_.@-]*$/u.test(text) ? text : `'${escapeLine(text).replaceAll("'", "'\\''")}'`;
}
