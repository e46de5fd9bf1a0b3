import type { StoredConflict } from '../../../sync/records/types.js';
import type { Choice } from '../../conflicts/choice.js';
import type { ConflictChoice, ResolvedConflict } from '../../conflicts/types.js';
import { operation, reading } from '../operation.js';

/** @internal */
export const CONFLICT_OPERATIONS = {
  'conflicts.list': reading({
    method: ['...'],
    input: (is) => ({ all: is.optionalFlag }),
    run: async (project, input) => (await import('../../conflicts/conflicts.js')).readConflicts(project, input),
  }),
  'conflicts.review': reading({
    input: (is) => ({ all: is.optionalFlag, id: is.optionalText, limit: is.optionalCount }),
    run: async (project, input) => (await import('../../conflicts/review.js')).reviewConflicts(project, input),
  }),
  'conflicts.resolve': operation({
    method: ['ids', 'choice', '...'],
    writes: 'records',
    input: (is) => ({
      ids: is.either(is.texts, is.choice(['all']), "a list of ids, or 'all'"),
      choice: is.json,
      force: is.optionalFlag,
      seen: is.optionalText,
    }),
    async run(project, { ids, choice, ...options }) {
      const { resolveConflicts } = await import('../../conflicts/conflicts.js');
      // The choice is checked where it is applied.
      return resolveConflicts(project, ids, choice as Choice, options);
    },
  }),
};

export interface ConflictsApi {
  list(options?: { all?: boolean }): Promise<StoredConflict[]>;
  /** All of them or none. A choice that would replace an edit made after the conflict needs `force`. */
  resolve(ids: string[] | 'all', choice: ConflictChoice, options?: { force?: boolean }): Promise<ResolvedConflict[]>;
}
