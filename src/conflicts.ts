import { parseJson, withFields } from '../merge/codec/json.js';
import { LedgerError } from '../merge/error.js';
import type { Json } from '../merge/types.js';
import { listConflicts, unreviewedConflicts } from '../sync/store/conflicts.js';
import type { Draft } from '../sync/store/draft.js';
import { unlinkDeleted } from '../sync/store/linked-writes.js';
import { pickById } from '../sync/store/pick.js';
import { resolveConflict } from '../sync/store/resolve.js';
import type { Resolution, StoredConflict } from '../sync/types.js';
import { withStatus } from './issues/status.js';
import type { Issue } from './issues/types.js';
import { validateChanges } from './issues/validate.js';
import { ISSUES } from './layout.js';
import type { Project } from './project.js';

export async function readConflicts(project: Project, { all = false } = {}): Promise<StoredConflict[]> {
  return (all ? listConflicts : unreviewedConflicts)(await project.read());
}

/** `text` is a value as typed on a command line, which is read as JSON unless the field holds text. */
export function resolveConflicts(
  project: Project,
  ids: readonly string[] | 'all',
  resolution: Resolution | { text: string },
): Promise<StoredConflict[]> {
  return project.write((draft) => {
    const conflicts = ids === 'all' ? unreviewedConflicts(draft.base) : ids.flatMap((id) => findConflicts(draft, id));
    const resolved = conflicts.map((conflict) => {
      const choice =
        typeof resolution === 'object' && 'text' in resolution
          ? { value: parseValue(conflict, resolution.text) }
          : resolution;
      const before = draft.find(conflict.table, conflict.record_id ?? '', conflict.file)?.row.value;
      const result = resolveConflict(draft, conflict, choice, project.ledger.identity.actor());
      const after =
        conflict.table === ISSUES && typeof choice === 'object'
          ? draft.find(ISSUES, conflict.record_id ?? '', conflict.file)
          : undefined;
      if (after) {
        const issue = after.row.value as Issue;
        validateChanges(before, issue);
        if (conflict.field === 'status')
          draft.update(
            ISSUES,
            after,
            withStatus(withFields(issue, { status: before?.status }), issue.status, draft.now),
          );
      }
      return result;
    });
    unlinkDeleted(draft);
    const [first] = resolved;
    return {
      subject:
        resolved.length === 1
          ? `Resolve the conflict in ${first?.field ?? 'the record'} of ${first?.record_id}`
          : `Resolve ${resolved.length} conflicts`,
      value: resolved,
    };
  });
}

/** By a conflict's id, or by a record's for all of its unreviewed ones. */
function findConflicts({ base }: Draft, id: string): StoredConflict[] {
  const conflict = pickById(id, listConflicts(base));
  const found = conflict ? [conflict] : unreviewedConflicts(base).filter(({ record_id }) => record_id === id);
  if (found.length === 0) throw new LedgerError('NOT_FOUND', `There is no conflict ${id}.`, 'Run `sl conflicts list`.');
  return found;
}

function parseValue({ ours, theirs, field }: StoredConflict, text: string): Json {
  if (field !== null && [ours, theirs].every((value) => value === null || typeof value === 'string')) return text;
  try {
    return parseJson(text);
  } catch {
    // What is not JSON is meant as text, and the field's own rules judge it.
    return text;
  }
}
