import { withFields } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { halvesOnlyIn } from '../../merge/links.js';
import type { JsonRecord } from '../../merge/types.js';
import { findRecordOf } from '../../sync/records/conflicts/conflict-values.js';
import { resolveConflict } from '../../sync/records/conflicts/resolve.js';
import type { Draft } from '../../sync/records/draft.js';
import { activeTombstone } from '../../sync/records/tombstones.js';
import type { StoredConflict } from '../../sync/records/types.js';
import { validateChanges } from '../issues/rules/fields.js';
import { withStatus } from '../issues/rules/status.js';
import type { Issue } from '../model/issue-types.js';
import { ISSUES } from '../model/layout.js';
import type { Decision } from './choice.js';
import { recordOf } from './state.js';

/** A review runs this too, on a draft that it throws away, so what it shows is what a decision does. */
export function applyDecision(draft: Draft, { conflict, resolution }: Decision, actor: string): StoredConflict {
  const before = recordOf(draft, conflict);
  const resolved = resolveConflict(draft, conflict, resolution, actor);
  const after = findRecordOf(draft, conflict);
  if (before && after && conflict.path.length > 0) refuseLinksToDeleted(draft, conflict, before, after.row.value);
  if (!after || conflict.table !== ISSUES || typeof resolution !== 'object') return resolved;
  const issue = after.row.value as Issue;
  validateChanges(before, issue);
  if (conflict.field === 'status')
    draft.update(ISSUES, after, withStatus(withFields(issue, { status: before?.status }), issue.status, draft.now));
  return resolved;
}

/** Deleting a record takes the links to it away, and a side from before that would bring one back. */
function refuseLinksToDeleted(draft: Draft, conflict: StoredConflict, before: JsonRecord, after: JsonRecord): void {
  const deleted = (draft.base.define(conflict.table).references ?? []).flatMap(({ field, table, onDelete }) =>
    halvesOnlyIn(after, before, field)
      .map(({ to }) => to)
      .filter((to) => onDelete && !draft.find(table, to) && activeTombstone(draft, table, to)),
  );
  if (deleted.length === 0) return;
  throw new LedgerError(
    'NOT_FOUND',
    `That choice for ${conflict.id} links to what has been deleted: ${deleted.join(', ')}.`,
    `Run \`sl restore ${deleted.join(' ')}\` first, or \`sl conflicts resolve ${conflict.id} --keep\`.`,
    { deleted },
  );
}
