import { otherSide } from '../../../merge/fields/context.js';
import type { Conflict, Side } from '../../../merge/types.js';
import type { StoredConflict } from '../../../sync/records/types.js';
import type { ResolvedConflict } from '../../conflicts/types.js';
import { named } from '../../text/name-in-hints.js';
import { counted, escapeBlock, escapeLine, indent, lines, preview, style } from '../terminal/text.js';

const CAUSES = new Map([
  ['value', 'both sides changed it'],
  ['text', 'both sides changed the same lines'],
  ['delete-edit', 'one side deleted it, the other edited it'],
  ['cycle', 'our link and theirs would have made a cycle'],
  ['duplicate', 'one file held it twice'],
  ['unique', 'two rows share a value that must be unique; both stand'],
  ['snapshot', 'a copy of the file (ours) disagreed with the ledger (theirs)'],
  ['broken-line', 'its line was broken on the branch'],
]);
const SHORT_VALUE = 30;
const LONGEST_SHOWN = 2000;

/** One line, for the report of a sync, a revert or a merge of files. */
export function conflictLine(conflict: Conflict & Partial<Pick<StoredConflict, 'id' | 'resolved_by'>>): string {
  const { id, resolved_by } = conflict;
  const start = id === undefined ? '' : `${escapeLine(id)}  `;
  const decision = resolved_by ? ` (resolved by ${escapeLine(resolved_by)})` : '';
  return `${start}${subjectOf(conflict)}: ${outcomeOf(conflict)}${decision}`.replace(': \n', ':\n');
}

export function causeOf({ kind }: Conflict): string {
  return CAUSES.get(kind) ?? escapeLine(kind);
}

export function renderResolved(resolved: readonly ResolvedConflict[]): string {
  if (resolved.length === 0) return 'No conflicts.';
  return lines(
    resolved.map(standingValue),
    named(`Resolved ${counted(resolved.length, 'conflict')}. Run \`sl sync\` to publish.`),
  );
}

function outcomeOf(conflict: Conflict): string {
  const { kept, path, abridged, ours_by, theirs_by } = conflict;
  const whose = (side: Side): string =>
    ours_by !== theirs_by && conflict[`${side}_by`] ? `${escapeLine(conflict[`${side}_by`])}'s ` : '';
  if (path.length === 0 || abridged) {
    const names = [...new Set([ours_by, theirs_by])].filter(Boolean).map(escapeLine);
    return `${causeOf(conflict)}${names.length > 0 ? ` (${names.join(' and ')})` : ''}`;
  }
  const describe = (side: Side): string => {
    const [own, other] = [conflict[side], conflict[otherSide(side)]];
    const areTexts = typeof own === 'string' && typeof other === 'string';
    return whose(side) + preview(areTexts ? fromDifference(own, other) : own, SHORT_VALUE);
  };
  const [first, second] =
    kept === null
      ? [describe('ours'), `or ${describe('theirs')}?`]
      : [`kept ${describe(kept)}`, `over ${describe(otherSide(kept))}`];
  // Parts of long texts are easier to compare one above the other.
  return (first + second).includes('…') ? `\n      ${first}\n      ${second}` : `${first} ${second}`;
}

/** The starts of two long texts are mostly alike, so this skips to the word in which they part. */
export function fromDifference(text: string, other: string): string {
  if (Math.max(text.length, other.length) <= SHORT_VALUE) return text;
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const wordSoFar = /\S{0,12}$/u.exec(text.slice(Math.max(0, same - SHORT_VALUE), same))?.[0] ?? '';
  const start = same - wordSoFar.length;
  return start === 0 ? text : `…${text.slice(start)}`;
}

function standingValue(conflict: ResolvedConflict): string {
  const { value, field } = conflict;
  if (field === null && value === null) return `${subjectOf(conflict)} is not in the ledger now.`;
  const isBlock = typeof value === 'string' && (value.includes('\n') || value.length > 50);
  if (!isBlock) return `${subjectOf(conflict)} is now ${preview(value, 300)}`;
  const text = value.length > LONGEST_SHOWN ? `${value.slice(0, LONGEST_SHOWN)}…` : value;
  return lines(`${subjectOf(conflict)} is now:`, indent(escapeBlock(text)));
}

function subjectOf({ record_id, file, field }: Conflict): string {
  return `${style.cyan(escapeLine(record_id ?? file))}${field === null ? '' : ` ${escapeLine(field)}`}`;
}
