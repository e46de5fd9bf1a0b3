import type { Choice } from '../../conflicts/choice.js';
import { operation } from '../operation.js';

export const CONFLICT_OPERATIONS = {
  'conflicts.list': operation({
    summary: 'List the conflicts that nobody has reviewed',
    writes: false,
    input: (is) => ({ all: is.optionalFlag }),
    run: async (project, input) => (await import('../../conflicts/conflicts.js')).readConflicts(project, input),
  }),
  'conflicts.review': operation({
    summary: 'List conflicts, each beside the value that stands now',
    writes: false,
    input: (is) => ({ all: is.optionalFlag }),
    run: async (project, input) => (await import('../../conflicts/conflicts.js')).reviewConflicts(project, input),
  }),
  'conflicts.resolve': operation({
    summary: 'Decide conflicts, all or none',
    writes: 'records',
    input: (is) => ({
      ids: is.either(is.texts, is.choice(['all']), "a list of ids, or 'all'"),
      choice: is.json,
      force: is.optionalFlag,
    }),
    async run(project, { ids, choice, force }) {
      const { resolveConflicts } = await import('../../conflicts/conflicts.js');
      // The choice is checked where it is applied.
      return resolveConflicts(project, ids, choice as Choice, { force });
    },
  }),
};
