import type { Rename } from '../../merge/types.js';
import { listLines } from '../../sync/records/tree-diff.js';
import type { Notice, StoredConflict } from '../../sync/records/types.js';
import type { SyncReport } from '../../sync/exchange/types.js';

export const CONFLICTS_HINT =
  'Nothing is lost: `sl conflicts list` shows both values, and `sl conflicts resolve ID --mine` takes yours.';

/** The plain list leaves out those that a teammate has already resolved. */
export function hintForConflicts(conflicts: readonly StoredConflict[]): string {
  const areResolved = conflicts.every(({ resolved_at }) => resolved_at);
  return areResolved ? 'Nothing is lost: `sl conflicts list --all` shows both values.' : CONFLICTS_HINT;
}

/** What a person must know of a sync whose report is not the command's own result. */
export function noticesOf({ conflicts, renamed }: SyncReport): Notice[] {
  const notices = renamed.map((rename) => noticeOfRenames([rename]));
  const settled = conflicts.filter(({ kept }) => kept !== null);
  return settled.length === 0 ? notices : [...notices, noticeOfConflicts(settled)];
}

/** For what main's sync met, told on another data branch, where the hint's commands would act on that branch. */
export function aboutMain<Told extends Pick<Notice, 'message' | 'hint'>>(told: Told): Told {
  const { message, hint } = told;
  const steps = hint && /\bsl [a-z]/.test(hint) ? `First run \`sl branch switch main\`.\n${hint}` : hint;
  return { ...told, message: `On main: ${message}`, hint: steps };
}

export function noticeOfRenames(renamed: readonly Rename[]): Notice {
  const list = renamed.map(({ from, to }) => `${from} is now ${to}`).join(', and ');
  return { level: 'warning', message: `Your ${list}, since a teammate published the same id first.` };
}

export function noticeOfConflicts(settled: readonly StoredConflict[]): Notice {
  const count = settled.length === 1 ? 'a conflict' : `${settled.length} conflicts`;
  const message = `The sync met ${count}:${listLines(settled, describeConflict)}`;
  return { level: 'warning', message, hint: hintForConflicts(settled) };
}

function describeConflict({ id, record_id, file, field, kept, ours_by, theirs_by }: StoredConflict): string {
  const [winner, loser] = kept === 'ours' ? [ours_by, theirs_by] : [theirs_by, ours_by];
  const version = (name: string | null | undefined): string => (name ? `${name}'s version` : 'another version');
  const alike = winner ? `two versions by ${winner} disagreed` : 'two versions disagreed';
  const outcome = winner === loser ? alike : `kept ${version(winner)} over ${version(loser)}`;
  return `${id}  ${record_id ?? file}${field === null ? '' : ` ${field}`}: ${outcome}`;
}
