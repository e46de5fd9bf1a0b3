import type { MirrorReport } from '../../bridges/supabase/types.js';
import { named } from '../../text/name-in-hints.js';
import { counted, escapeLine } from '../terminal/text.js';

const MOST_SKIPPED = 10;

/** No lines, if nothing happened. */
export function mirrorNews({ pulled, pushed, conflicts, skipped, dry_run }: MirrorReport): string[] {
  const changes = (verb: string, where: string, { created, updated }: MirrorReport['pulled']): string[] =>
    created.length + updated.length === 0
      ? []
      : [`${verb} ${created.length} new and ${updated.length} changed ${where} Supabase.`];
  const losers = counted(conflicts.length, 'conflict');
  const conflictLine = dry_run ? `Would store ${losers}.` : named(`Stored ${losers}. Run \`sl conflicts list --all\`.`);
  return [
    ...changes(dry_run ? 'Would pull' : 'Pulled', 'from', pulled),
    ...changes(dry_run ? 'Would push' : 'Pushed', 'to', pushed),
    ...(conflicts.length > 0 ? [conflictLine] : []),
    ...skipped.slice(0, MOST_SKIPPED).map(({ id, reason }) => escapeLine(`Skipped ${id}: ${reason}.`)),
    ...(skipped.length > MOST_SKIPPED ? [`Skipped ${skipped.length - MOST_SKIPPED} more; --json lists them.`] : []),
  ];
}
