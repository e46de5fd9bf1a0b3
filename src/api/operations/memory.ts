import type { MemoryPull, MirrorReport } from '../../bridges/supabase/types.js';
import type { Learning, MemoryEntry, MemoryFilter } from '../../model/memory-types.js';
import type { Kinds } from '../kinds.js';
import { operation, reading } from '../operation.js';
import { oneOrMany, recordFields } from './fields.js';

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

const entryFilter = (is: Kinds) => ({
  branch: oneOrMany(is),
  status: oneOrMany(is),
  tag: oneOrMany(is),
  limit: is.optionalCount,
});

/** @internal */
export const MEMORY_OPERATIONS = {
  'memory.add': operation({
    method: ['learnings', '...'],
    writes: 'records',
    input: (is) => ({ learnings: is.list(is.object(learning(is))), force: is.optionalFlag }),
    run: async (project, { learnings, force }) =>
      (await import('../../memory/add.js')).addLearnings(project, learnings, { force }),
  }),
  'memory.remember': operation({
    method: ['content', '...'],
    writes: 'records',
    input: (is) => ({
      content: is.text,
      tags: is.optionalTexts,
      scope: is.optionalText,
      session: is.optionalText,
      replaces: is.optionalText,
      force: is.optionalFlag,
    }),
    run: async (project, { force, replaces, ...given }) =>
      replaces === undefined
        ? (await import('../../memory/add.js')).remember(project, given, { force })
        : (await import('../../memory/correct.js')).correctLesson(project, replaces, given, { force }),
  }),
  'memory.import': operation({
    writes: 'records',
    input: (is) => ({ ...recordFields(is), defaults: is.optional(is.object(learning(is))), force: is.optionalFlag }),
    async run(project, input) {
      const { atPlace, fromRecords } = await import('../../text/records-input.js');
      const { addLearnings, toLearning } = await import('../../memory/add.js');
      const learnings = fromRecords('records', input).map(({ place, value }) => ({
        ...atPlace(place, () => toLearning({ ...input.defaults, ...value })),
        place,
      }));
      return addLearnings(project, learnings, { force: input.force });
    },
  }),
  'memory.get': reading({
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../memory/entries.js')).findEntry(await project.read(), id),
  }),
  'memory.list': reading({
    method: ['...'],
    input: entryFilter,
    run: async (project, filter) => (await import('../../memory/entries.js')).showEntries(project, filter),
  }),
  'memory.search': reading({
    method: ['words', '...'],
    input: (is) => ({ words: is.text, ...entryFilter(is) }),
    run: async (project, { words, ...filter }) =>
      (await import('../../memory/entries.js')).searchEntries(project, words, filter),
  }),
  'memory.holding': reading({
    input: (is) => ({ words: is.text, asOf: is.optionalText }),
    run: async (project, { words, asOf }) =>
      (await import('../../memory/entries.js')).entriesHolding(project, await project.read(asOf), words),
  }),
  'memory.fitting': reading({
    method: ['ids', '...'],
    input: (is) => ({ ids: is.texts, limit: is.optionalCount }),
    async run(project, { ids, limit }) {
      const tree = await project.read();
      const issues = (await import('../../issues/query/find.js')).findIssues(tree, ids).map(({ issue }) => issue);
      return (await import('../../memory/fitting.js')).lessonsFitting(project, tree, issues, limit);
    },
  }),
  'memory.context': reading({
    input: (is) => ({ budget: is.optionalCount }),
    run: async (project, input) => (await import('../../memory/context.js')).memoryContext(project, input),
  }),
  'memory.promote': operation({
    method: ['id'],
    writes: 'records',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../memory/entries.js')).holdStatus(project, id, 'promoted'),
  }),
  'memory.demote': operation({
    method: ['id'],
    writes: 'records',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../memory/entries.js')).holdStatus(project, id, 'observed'),
  }),
  'memory.supersede': operation({
    method: ['oldId', 'newId'],
    writes: 'records',
    input: (is) => ({ oldId: is.text, newId: is.text }),
    run: async (project, { oldId, newId }) =>
      (await import('../../memory/entries.js')).supersedeEntry(project, oldId, newId),
  }),
  'memory.delete': operation({
    method: ['ids'],
    writes: 'records',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../memory/entries.js')).deleteEntries(project, ids),
  }),
  'memory.pull': operation({
    method: [],
    writes: 'remote',
    run: async (project, _, { context: { onProgress, signal } }): Promise<MemoryPull> =>
      project.settings['memory.supabase_url'] === null
        ? (await import('../../memory/pull.js')).pullMemory(project)
        : (await import('../../bridges/supabase/mirror.js')).pullWithMirror(project, { onProgress, signal }),
  }),
  'memory.push': operation({
    method: ['...'],
    writes: 'remote',
    input: (is) => ({ dryRun: is.optionalFlag }),
    run: async (project, { dryRun }, { context: { onProgress, signal } }) =>
      (await import('../../bridges/supabase/mirror.js')).pushMirror(project, { dryRun, onProgress, signal }),
  }),
  'memory.schema': reading({
    run: async () => ({ sql: (await import('../../bridges/supabase/schema.js')).SCHEMA_SQL }),
  }),
};

export interface MemoryApi {
  /** `force` stores text that looks like a credential. */
  add(learnings: Learning[], options?: { force?: boolean }): Promise<MemoryEntry[]>;
  list(filter?: MemoryFilter): Promise<MemoryEntry[]>;
  search(words: string, filter?: MemoryFilter): Promise<MemoryEntry[]>;
  /** The lessons that fit these issues, best first: at most `limit`, which is 3 by default. 0 means all. */
  fitting(ids: string[], options?: { limit?: number }): Promise<MemoryEntry[]>;
  /** Markdown of at most `budget` bytes. */
  context(options?: { budget?: number }): Promise<string>;
  /** Stores one text with no scores, promoted at once. With `replaces`, it retires that entry and takes its standing. */
  remember(
    content: string,
    options?: { tags?: string[]; scope?: string; session?: string; replaces?: string; force?: boolean },
  ): Promise<MemoryEntry>;
  promote(id: string): Promise<MemoryEntry>;
  demote(id: string): Promise<MemoryEntry>;
  supersede(oldId: string, newId: string): Promise<MemoryEntry>;
  delete(ids: string[]): Promise<MemoryEntry[]>;
  /** Fetches teammates' entries, and merges the Supabase mirror if there is one. */
  pull(): Promise<MemoryPull>;
  /** Merges the Supabase mirror, and sends it what it lacks. */
  push(options?: { dryRun?: boolean }): Promise<MirrorReport>;
  /** The SQL for the mirror's table, grants and row security. */
  schema(): Promise<string>;
}
