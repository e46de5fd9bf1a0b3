import type { MemoryPull } from '../../bridges/supabase/types.js';
import type { Kinds } from '../kinds.js';
import { noInput, operation } from '../operation.js';
import { recordFields } from './fields.js';

const learning = (is: Kinds) => ({
  id: is.optionalText,
  content: is.optionalText,
  recurrence: is.optional(is.textOrNumber),
  impact: is.optional(is.textOrNumber),
  specificity: is.optional(is.textOrNumber),
  title: is.optionalText,
  tags: is.optionalTexts,
  session: is.optionalText,
  scope: is.optionalText,
});

export const anyOf = (is: Kinds) => is.optional(is.either(is.text, is.texts, 'text or a list'));

const entryFilter = (is: Kinds) => ({
  branch: anyOf(is),
  status: anyOf(is),
  tag: anyOf(is),
  limit: is.optionalCount,
});

export const MEMORY_OPERATIONS = {
  'memory.add': operation({
    summary: 'Store learnings, or reinforce known ones',
    writes: 'records',
    input: (is) => ({ learnings: is.list(is.object(learning(is))), force: is.optionalFlag }),
    run: async (project, { learnings, force }) =>
      (await import('../../memory/add.js')).addLearnings(project, learnings, { force }),
  }),
  'memory.remember': operation({
    summary: 'Store a text as promoted, with no scores',
    writes: 'records',
    input: (is) => ({
      content: is.text,
      tags: is.optionalTexts,
      scope: is.optionalText,
      session: is.optionalText,
      force: is.optionalFlag,
    }),
    run: async (project, { force, ...given }) =>
      (await import('../../memory/add.js')).remember(project, given, { force }),
  }),
  'memory.import': operation({
    summary: 'Store learnings from records, which may use the names of stored fields',
    writes: 'records',
    input: (is) => ({ ...recordFields(is), defaults: is.optional(is.object(learning(is))), force: is.optionalFlag }),
    async run(project, input) {
      const { fromRecords } = await import('../records.js');
      const { atPlace } = await import('../../text/records-input.js');
      const { addLearnings, toLearning } = await import('../../memory/add.js');
      const learnings = fromRecords('records', input).map(({ place, value }) => ({
        ...atPlace(place, () => toLearning({ ...input.defaults, ...value })),
        place,
      }));
      return addLearnings(project, learnings, { force: input.force });
    },
  }),
  'memory.get': operation({
    summary: 'Get an entry',
    writes: false,
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../memory/entries.js')).findEntry(await project.read(), id),
  }),
  'memory.list': operation({
    summary: 'List the entries of every branch, best first',
    writes: false,
    input: entryFilter,
    run: async (project, filter) => (await import('../../memory/entries.js')).showEntries(project, filter),
  }),
  'memory.search': operation({
    summary: 'Find entries, best match first',
    writes: false,
    input: (is) => ({ words: is.text, ...entryFilter(is) }),
    run: async (project, { words, ...filter }) =>
      (await import('../../memory/entries.js')).searchEntries(project, words, filter),
  }),
  'memory.context': operation({
    summary: 'Give the best entries for the project and this branch, as Markdown',
    writes: false,
    input: (is) => ({ budget: is.optionalCount }),
    run: async (project, input) => (await import('../../memory/context.js')).memoryContext(project, input),
  }),
  'memory.promote': operation({
    summary: 'Hold an entry as promoted',
    writes: 'records',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../memory/entries.js')).holdStatus(project, id, 'promoted'),
  }),
  'memory.demote': operation({
    summary: 'Hold an entry as observed',
    writes: 'records',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../memory/entries.js')).holdStatus(project, id, 'observed'),
  }),
  'memory.supersede': operation({
    summary: 'Retire an entry in favour of another',
    writes: 'records',
    input: (is) => ({ oldId: is.text, newId: is.text }),
    run: async (project, { oldId, newId }) =>
      (await import('../../memory/entries.js')).supersedeEntry(project, oldId, newId),
  }),
  'memory.delete': operation({
    summary: 'Delete entries',
    writes: 'records',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../memory/entries.js')).deleteEntries(project, ids),
  }),
  'memory.pull': operation({
    summary: "Fetch teammates' entries and render the cache",
    writes: 'remote',
    input: noInput,
    run: async (project, _, { context: { onProgress, signal } }): Promise<MemoryPull> =>
      project.settings['memory.supabase_url'] === null
        ? (await import('../../memory/pull.js')).pullMemory(project)
        : (await import('../../bridges/supabase/pull.js')).pullWithMirror(project, { onProgress, signal }),
  }),
  'memory.push': operation({
    summary: 'Bring the Supabase mirror up to date',
    writes: 'remote',
    input: (is) => ({ dryRun: is.optionalFlag }),
    run: async (project, { dryRun }, { context: { onProgress, signal } }) =>
      (await import('../../bridges/supabase/mirror.js')).pushMirror(project, { dryRun, onProgress, signal }),
  }),
  'memory.schema': operation({
    summary: "Give the SQL for the Supabase mirror's table",
    writes: false,
    input: noInput,
    run: async () => ({ sql: (await import('../../bridges/supabase/schema.js')).SCHEMA_SQL }),
  }),
};
