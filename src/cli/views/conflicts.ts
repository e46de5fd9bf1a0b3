import type { Conflict } from '../../../merge/types.js';
import type { StoredConflict } from '../../../sync/types.js';
import { style } from '../terminal/style.js';
import { escapeLine, lines, preview } from '../terminal/text.js';

const CAUSES: Record<string, string> = {
  value: 'both sides changed it',
  text: 'both sides changed the same lines',
  'delete-edit': 'one side deleted it, the other edited it',
  cycle: 'our link and theirs would have made a cycle',
  duplicate: 'one file held it twice',
  snapshot: 'a copy of the file (ours) disagreed with the ledger (theirs)',
  'broken-line': 'its line was broken on the branch',
};

export function conflictLine(conflict: Conflict & { id?: string }): string {
  const { id, kept, ours, theirs } = conflict;
  const [winner, loser] = kept === 'ours' ? [ours, theirs] : [theirs, ours];
  const values =
    conflict.path.length === 0
      ? (CAUSES[conflict.kind] ?? '')
      : kept === null
        ? `${preview(ours, 30)} or ${preview(theirs, 30)}?`
        : `kept ${preview(winner, 30)} over ${preview(loser, 30)}`;
  return `${id === undefined ? '' : `${escapeLine(id)}  `}${subjectOf(conflict)}: ${values}`;
}

export function conflictDetails(conflict: StoredConflict): string {
  const state = conflict.resolved_at
    ? `, resolved by ${escapeLine(conflict.resolved_by)}`
    : conflict.kept === null
      ? style.yellow(', waiting for a decision')
      : '';
  const side = (name: 'base' | 'ours' | 'theirs'): string =>
    `  ${`${name}:`.padEnd(8)}${preview(conflict[name], 300)}${conflict.kept === name ? style.green('  (kept)') : ''}`;
  const heading = `${style.bold(escapeLine(conflict.id))}  ${subjectOf(conflict)}: ${escapeLine(CAUSES[conflict.kind] ?? conflict.kind)}${state}`;
  return lines(heading, conflict.base !== null && side('base'), side('ours'), side('theirs'));
}

function subjectOf({ record_id, file, field }: Conflict): string {
  return `${style.cyan(escapeLine(record_id ?? file))}${field === null ? '' : ` ${escapeLine(field)}`}`;
}
