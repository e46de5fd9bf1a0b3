import type { Conflict, ResolvedConflict, Side } from '../../api/terms/types.js';
import { style } from '../terminal/style.js';
import { counted, escapeBlock, escapeLine, indent, lines, preview } from '../terminal/text.js';

const CAUSES = new Map([
  ['value', 'both sides changed it'],
  ['text', 'both sides changed the same lines'],
  ['delete-edit', 'one side deleted it, the other edited it'],
  ['cycle', 'our link and theirs would have made a cycle'],
  ['duplicate', 'one file held it twice'],
  ['snapshot', 'a copy of the file (ours) disagreed with the ledger (theirs)'],
  ['broken-line', 'its line was broken on the branch'],
]);
const LONGEST_SHOWN = 2000;

/** One line, for the report of a sync, a revert or a merge of files. */
export function conflictLine(conflict: Conflict & { id?: string }): string {
  const { id } = conflict;
  return `${id === undefined ? '' : `${escapeLine(id)}  `}${subjectOf(conflict)}: ${outcomeOf(conflict)}`;
}

export function causeOf({ kind }: Conflict): string {
  return CAUSES.get(kind) ?? escapeLine(kind);
}

export function renderResolved(resolved: readonly ResolvedConflict[]): string {
  if (resolved.length === 0) return 'No conflicts.';
  return lines(
    resolved.map(standingValue),
    `Resolved ${counted(resolved.length, 'conflict')}. Run \`sl sync\` to publish.`,
  );
}

function outcomeOf(conflict: Conflict): string {
  const { kept, kind, path, abridged, ours_by, theirs_by } = conflict;
  const whose = (side: Side): string =>
    ours_by !== theirs_by && conflict[`${side}_by`] ? `${escapeLine(conflict[`${side}_by`])}'s ` : '';
  const [winner, loser] = kept === 'theirs' ? (['theirs', 'ours'] as const) : (['ours', 'theirs'] as const);
  if (path.length === 0 || abridged) {
    const names = [...new Set([ours_by, theirs_by])].filter(Boolean).map(escapeLine);
    return `${causeOf(conflict)}${names.length > 0 ? ` (${names.join(' and ')})` : ''}`;
  }
  // The starts of two long texts are mostly alike, and would show nothing.
  const describe = (side: Side): string =>
    kind === 'text' && whose(side) !== '' ? `${whose(side)}lines` : `${whose(side)}${preview(conflict[side], 30)}`;
  return kept === null
    ? `${describe('ours')} or ${describe('theirs')}?`
    : `kept ${describe(winner)} over ${describe(loser)}`;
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
