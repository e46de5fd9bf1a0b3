import type { IssueTree, SimilarIssue } from '../../issues/query/tree-types.js';
import type { DescribeOptions, IssueDetails, IssuePage, Overview, PageRequest } from '../../issues/views/types.js';
import {
  type BlockedIssue,
  type DuplicateGroup,
  type Issue,
  ISSUE_VIEWS,
  type IssueFilter,
  type IssueStats,
} from '../../model/issue-types.js';
import type { CycleOrRing } from '../../model/rings.js';
import { reading } from '../operation.js';
import { issueFilter } from './fields.js';

/** @internal */
export const ISSUE_READ_OPERATIONS = {
  'issues.get': reading({
    method: ['id', '...'],
    input: (is) => ({ id: is.text, asOf: is.optionalText }),
    run: async (project, { id, asOf }) =>
      (await import('../../issues/query/find.js')).findIssue(await project.read(asOf), id).issue,
  }),
  'issues.describe': reading({
    method: ['ids', '...'],
    input: (is) => ({
      ids: is.texts,
      asOf: is.optionalText,
      commits: is.optionalFlag,
      lessons: is.optionalFlag,
      mentions: is.optionalFlag,
    }),
    run: async (project, { ids, ...options }) =>
      (await import('../../issues/views/details.js')).describeIssues(project, ids, options),
  }),
  'issues.surroundings': reading({
    input: (is) => ({ id: is.text, asOf: is.optionalText }),
    run: async (project, { id, asOf }) =>
      (await import('../../issues/query/trees.js')).surroundingsOf(await project.read(asOf), id),
  }),
  'issues.children': reading({
    method: ['id', '...'],
    input: (is) => ({ id: is.text, asOf: is.optionalText }),
    run: async (project, { id, asOf }) =>
      (await import('../../issues/query/trees.js')).orderedChildren(await project.read(asOf), id),
  }),
  'issues.tree': reading({
    method: ['id', '...'],
    input: (is) => ({ id: is.text, asOf: is.optionalText }),
    run: async (project, { id, asOf }) =>
      (await import('../../issues/query/trees.js')).treeAround(await project.read(asOf), id),
  }),
  'issues.forest': reading({
    method: ['...'],
    input: (is) => ({ asOf: is.optionalText }),
    run: async (project, { asOf }) => (await import('../../issues/query/trees.js')).forestOf(await project.read(asOf)),
  }),
  'issues.similar': reading({
    method: ['title', '...'],
    input: (is) => ({ title: is.text, threshold: is.optionalCount }),
    run: async (project, { title, threshold }) =>
      (await import('../../issues/query/duplicates.js')).similarIssues(await project.read(), title, threshold),
  }),
  'issues.list': reading({
    method: ['...'],
    input: issueFilter,
    run: async (project, filter) =>
      (await import('../../issues/views/page.js')).listIssues(project, { ...filter, view: 'stored' }),
  }),
  'issues.ready': reading({
    method: ['...'],
    input: issueFilter,
    run: async (project, filter) =>
      (await import('../../issues/views/page.js')).listIssues(project, { ...filter, view: 'unblocked' }),
  }),
  'issues.page': reading({
    method: ['...'],
    input: (is) => ({
      view: is.choice(ISSUE_VIEWS),
      ...issueFilter(is),
      words: is.optionalText,
      full: is.optionalFlag,
      fields: is.optionalTexts,
      withMarks: is.optionalFlag,
    }),
    run: async (project, request) => (await import('../../issues/views/page.js')).issuePage(project, request),
  }),
  'issues.overview': reading({
    method: ['...'],
    input: (is) => ({ limit: is.optionalCount }),
    run: async (project, input) => (await import('../../issues/views/overview.js')).workOverview(project, input),
  }),
  'issues.blocked': reading({
    method: ['...'],
    input: issueFilter,
    run: async (project, filter) => (await import('../../issues/views/page.js')).blockedIssues(project, filter),
  }),
  'issues.search': reading({
    method: ['words', '...'],
    input: (is) => ({ words: is.text, ...issueFilter(is) }),
    run: async (project, filter) =>
      (await import('../../issues/views/page.js')).listIssues(project, { ...filter, view: 'search' }),
  }),
  'issues.duplicates': reading({
    method: ['...'],
    input: issueFilter,
    run: async (project, filter) => (await import('../../issues/query/duplicates.js')).findDuplicates(project, filter),
  }),
  'issues.stats': reading({
    method: ['...'],
    input: (is) => ({ ...issueFilter(is), byWholeRule: is.optionalFlag }),
    run: async (project, filter) => (await import('../../issues/query/stats.js')).issueStats(project, filter),
  }),
  'issues.cycles': reading({
    method: [],
    run: async (project) => (await import('../../issues/query/trees.js')).cyclesIn(await project.read()),
  }),
};

export interface IssueReadsApi {
  get(id: string, options?: { asOf?: string }): Promise<Issue>;
  /** Each issue with its links, comments, progress and conflicts. */
  describe(ids: string[], options?: DescribeOptions): Promise<IssueDetails[]>;
  list(filter?: IssueFilter): Promise<Issue[]>;
  ready(filter?: IssueFilter): Promise<Issue[]>;
  blocked(filter?: IssueFilter): Promise<BlockedIssue[]>;
  search(words: string, filter?: IssueFilter): Promise<Issue[]>;
  duplicates(filter?: IssueFilter): Promise<DuplicateGroup[]>;
  /** By priority, then by id. */
  children(id: string, options?: { asOf?: string }): Promise<Issue[]>;
  tree(id: string, options?: { asOf?: string }): Promise<IssueTree>;
  /** Every issue, each under its parent. */
  forest(options?: { asOf?: string }): Promise<IssueTree[]>;
  /** The most similar first. `threshold` is from 0 to 1, by default 0.8. */
  similar(title: string, options?: { threshold?: number }): Promise<SimilarIssue[]>;
  /** The first issues of a list as brief records, and how many there are. */
  page(request: PageRequest): Promise<IssuePage>;
  /** The actor's own issues, the first ready ones, and counts. */
  overview(options?: { limit?: number }): Promise<Overview>;
  stats(filter?: IssueFilter): Promise<IssueStats>;
  /** Cycles of blockers or of parents, and rings of waits that run through a parent. */
  cycles(): Promise<CycleOrRing[]>;
}
