import { fieldOf } from '../../merge/codec/json.js';
import { editedFields, isEmpty, sameValue } from '../../merge/equality.js';
import { compareAge } from '../../merge/instant.js';
import type { PastChange } from './ledger-past.js';
import type { FullEdit, Standing } from './step.js';

/**
 * The ledger's last change that a commit's writer must have had, though the commit's base is older. The ledger went from
 * priority 2 to 3 and back, and was then retitled. A later row with that title and priority 3 sets 3 anew.
 */
export function lastSeenByWriter({ table, changes }: Standing, edit: FullEdit): PastChange | undefined {
  const [base, written] = [edit.before.row.value, edit.after.row.value];
  // A row that the ledger has had may have been replayed since, on top of changes that its writer never saw.
  const isKnown = changes().some(({ after }) => after && compareAge(after.row.value, written) === 0);
  if (isKnown || !edit.earlierEdits) return undefined;
  return changes().findLast(({ before, after, source }) => {
    // What came from git may have come from this very writer.
    if (!before || !after || source === 'git' || compareAge(written, after.row.value) <= 0) return false;
    const fields = editedFields(before.row.value, after.row.value);
    // Two people may well choose the same number, state or link, or remove the same thing.
    const isTelling = (field: string): boolean => {
      const value = fieldOf(written, field);
      const isLink = table.references?.some((reference) => reference.field === field) === true;
      const isChoice =
        field === table.closing?.state || isLink || ['number', 'boolean'].includes(typeof value) || isEmpty(value);
      return !isChoice && !sameValue(value, fieldOf(base, field));
    };
    const isInRow = (field: string): boolean => sameValue(fieldOf(written, field), fieldOf(after.row.value, field));
    return fields.every(isInRow) && fields.some(isTelling);
  });
}
