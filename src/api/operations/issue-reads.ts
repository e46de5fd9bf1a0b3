import { ISSUE_VIEWS } from '../../model/issue-types.js';
import { noInput, operation } from '../operation.js';
import { issueFilter } from './fields.js';

export const ISSUE_READ_OPERATIONS = {
  'issues.get': operation({
    summary: 'Get an issue',
    writes: false,
    input: (is) => ({ id: is.text, asOf: is.optionalText }),
    run: async (project, { id, asOf }) =>
      (await import('../../issues/query/find.js')).findIssue(await project.read(asOf), id).issue,
  }),
  'issues.describe': operation({
    summary: 'Get issues with their links, comments, progress, conflicts and commits',
    writes: false,
    input: (is) => ({ ids: is.texts, asOf: is.optionalText, commits: is.optionalFlag }),
    run: async (project, { ids, ...options }) =>
      (await import('../../issues/views/details.js')).describeIssues(project, ids, options),
  }),
  'issues.surroundings': operation({
    summary: 'Get an issue with all that is above, below, before and after it',
    writes: false,
    input: (is) => ({ id: is.text, asOf: is.optionalText }),
    run: async (project, { id, asOf }) =>
      (await import('../../issues/query/trees.js')).surroundingsOf(await project.read(asOf), id),
  }),
  'issues.children': operation({
    summary: "List an issue's children, the most urgent first",
    writes: false,
    input: (is) => ({ id: is.text, asOf: is.optionalText }),
    run: async (project, { id, asOf }) =>
      (await import('../../issues/query/trees.js')).orderedChildren(await project.read(asOf), id),
  }),
  'issues.tree': operation({
    summary: 'Give an issue with the trees of its blockers, of what it blocks, and of its children',
    writes: false,
    input: (is) => ({ id: is.text, asOf: is.optionalText }),
    run: async (project, { id, asOf }) =>
      (await import('../../issues/query/trees.js')).treeAround(await project.read(asOf), id),
  }),
  'issues.forest': operation({
    summary: 'Give every issue, each under its parent',
    writes: false,
    input: (is) => ({ asOf: is.optionalText }),
    run: async (project, { asOf }) => (await import('../../issues/query/trees.js')).forestOf(await project.read(asOf)),
  }),
  'issues.similar': operation({
    summary: 'Find the issues whose title is like this one',
    writes: false,
    input: (is) => ({ title: is.text, threshold: is.optionalCount }),
    run: async (project, { title, threshold }) =>
      (await import('../../issues/query/duplicates.js')).similarIssues(await project.read(), title, threshold),
  }),
  'issues.list': operation({
    summary: 'List issues, closed ones too',
    writes: false,
    input: issueFilter,
    run: async (project, filter) =>
      (await import('../../issues/views/page.js')).listIssues(project, { ...filter, view: 'stored' }),
  }),
  'issues.ready': operation({
    summary: 'List the issues that nothing blocks, best first',
    writes: false,
    input: issueFilter,
    run: async (project, filter) =>
      (await import('../../issues/views/page.js')).listIssues(project, { ...filter, view: 'unblocked' }),
  }),
  status: operation({
    summary: 'Give the work, and all that needs attention, without asking the remote',
    writes: false,
    input: noInput,
    run: async (project, _, { context }) =>
      (await import('../../issues/views/home.js')).homeOf(project, context.program),
  }),
  'issues.page': operation({
    summary: 'Give the first issues of a list as brief records, and how many there are',
    writes: false,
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
  'issues.overview': operation({
    summary: "Give the actor's own issues, the first ready ones, and counts",
    writes: false,
    input: (is) => ({ limit: is.optionalCount }),
    run: async (project, input) => (await import('../../issues/views/overview.js')).workOverview(project, input),
  }),
  'issues.blocked': operation({
    summary: 'List the issues that wait, each with its open blockers',
    writes: false,
    input: issueFilter,
    run: async (project, filter) => (await import('../../issues/views/page.js')).blockedIssues(project, filter),
  }),
  'issues.search': operation({
    summary: 'Find the issues that hold every word, best match first',
    writes: false,
    input: (is) => ({ words: is.text, ...issueFilter(is) }),
    run: async (project, filter) =>
      (await import('../../issues/views/page.js')).listIssues(project, { ...filter, view: 'search' }),
  }),
  'issues.duplicates': operation({
    summary: 'Group the issues whose titles are alike',
    writes: false,
    input: issueFilter,
    run: async (project, filter) => (await import('../../issues/query/duplicates.js')).findDuplicates(project, filter),
  }),
  'issues.stats': operation({
    summary: 'Count issues, with progress by spec and lead time',
    writes: false,
    input: (is) => ({ ...issueFilter(is), byWholeRule: is.optionalFlag }),
    run: async (project, filter) => (await import('../../issues/query/stats.js')).issueStats(project, filter),
  }),
  'issues.cycles': operation({
    summary: 'Find cycles of blockers or parents',
    writes: false,
    input: noInput,
    run: async (project) => (await import('../../issues/query/trees.js')).cyclesIn(await project.read()),
  }),
};
