import type {
  AddedComment,
  ChangedComment,
  IssueChanges,
  IssueEdit,
  IssueToCreate,
  SavedIssue,
  UpdatePreview,
} from '../../issues/write/write-types.js';
import type { Issue, Link, LinkType } from '../../model/issue-types.js';
import { operation, reading } from '../operation.js';
import { issueChanges, issueFields } from './fields.js';

/** @internal */
export const ISSUE_WRITE_OPERATIONS = {
  'issues.create': operation({
    method: ['...'],
    writes: 'records',
    input: (is) => ({
      ...issueFields(is),
      title: is.text,
      force: is.optionalFlag,
      blockedBy: is.optionalTexts,
      discoveredFrom: is.optionalTexts,
      inferSpec: is.optionalFlag,
    }),
    run: async (project, input) => (await import('../../issues/write/create.js')).createIssue(project, input),
  }),
  'issues.update': operation({
    method: ['id', '...'],
    writes: 'records',
    input: (is) => ({ id: is.text, ...issueChanges(is) }),
    run: async (project, { id, ...changes }) =>
      (await (await import('../../issues/write/update.js')).updateIssues(project, [id], changes))[0] as Issue,
  }),
  'issues.updateAll': operation({
    method: ['ids', '...'],
    writes: 'records',
    input: (is) => ({ ids: is.texts, ...issueChanges(is) }),
    run: async (project, { ids, ...changes }) =>
      (await import('../../issues/write/update.js')).updateIssues(project, ids, changes),
  }),
  'issues.previewUpdate': reading({
    method: ['ids', '...'],
    input: (is) => ({ ids: is.texts, ...issueChanges(is) }),
    run: async (project, { ids, ...changes }) =>
      (await import('../../issues/write/update.js')).previewUpdate(project, ids, changes),
  }),
  'issues.save': operation({
    method: ['id', '...'],
    writes: 'records',
    input: (is) => ({ id: is.text, seen: is.record, values: is.record }),
    run: async (project, { id, ...edit }) => (await import('../../issues/write/save.js')).saveIssue(project, id, edit),
  }),
  'issues.comment': operation({
    method: ['id', 'text'],
    writes: 'records',
    input: (is) => ({ id: is.text, text: is.text }),
    run: async (project, { id, text }) => (await import('../../issues/write/comment.js')).addComment(project, id, text),
  }),
  'issues.editComment': operation({
    method: ['id', 'comment', 'text'],
    writes: 'records',
    input: (is) => ({ id: is.text, comment: is.text, text: is.text }),
    run: async (project, input) => (await import('../../bridges/change-comment.js')).changeCommentHere(project, input),
  }),
  'issues.deleteComment': operation({
    method: ['id', 'comment'],
    writes: 'records',
    input: (is) => ({ id: is.text, comment: is.text }),
    run: async (project, { id, comment }) =>
      (await import('../../bridges/change-comment.js')).changeCommentHere(project, { id, comment }),
  }),
  'issues.defer': operation({
    method: ['ids', '...'],
    writes: 'records',
    input: (is) => ({ ids: is.texts, until: is.optionalText }),
    run: async (project, { ids, until }) =>
      (await import('../../issues/write/defer.js')).deferIssues(project, ids, until),
  }),
  'issues.undefer': operation({
    method: ['ids'],
    writes: 'records',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../issues/write/defer.js')).undeferIssues(project, ids),
  }),
  'issues.reopen': operation({
    method: ['ids'],
    writes: 'records',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../issues/write/close.js')).reopenIssues(project, ids),
  }),
  'issues.delete': operation({
    method: ['ids'],
    writes: 'records',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../issues/write/delete.js')).deleteIssues(project, ids),
  }),
  'issues.link': operation({
    method: ['from', 'type', 'to'],
    writes: 'records',
    input: (is) => ({ from: is.text, type: is.text, to: is.text }),
    run: async (project, { from, type, to }) =>
      (await import('../../issues/write/link.js')).linkIssues(project, from, type, to),
  }),
  'issues.unlink': operation({
    method: ['from', 'type', 'to'],
    writes: 'records',
    input: (is) => ({ from: is.text, type: is.text, to: is.text }),
    run: async (project, { from, type, to }) =>
      (await import('../../issues/write/link.js')).unlinkIssues(project, from, type, to),
  }),
  'issues.reparent': operation({
    writes: 'records',
    input: (is) => ({ parent: is.text, children: is.texts }),
    run: async (project, { parent, children }) =>
      (await import('../../issues/write/link.js')).reparentIssues(project, parent, children),
  }),
};

export interface IssueWritesApi {
  create(issue: IssueToCreate): Promise<Issue>;
  update(id: string, update: IssueChanges): Promise<Issue>;
  /** Merges with the edits made since `seen`. Where both changed a value, a conflict is stored. */
  save(id: string, edit: IssueEdit): Promise<SavedIssue>;
  updateAll(ids: string[], changes: IssueChanges): Promise<Issue[]>;
  /** What `updateAll` would change. It refuses the same input, and writes nothing. */
  previewUpdate(ids: string[], changes: IssueChanges): Promise<UpdatePreview>;
  comment(id: string, text: string): Promise<AddedComment>;
  /** After either, the history keeps the old text, and so does a bridged service. */
  editComment(id: string, comment: string, text: string): Promise<ChangedComment>;
  deleteComment(id: string, comment: string): Promise<ChangedComment>;
  /** `until` is a date, or a span such as `2w`. Without it, they wait for `undefer`. */
  defer(ids: string[], options?: { until?: string }): Promise<Issue[]>;
  undefer(ids: string[]): Promise<Issue[]>;
  reopen(ids: string[]): Promise<Issue[]>;
  delete(ids: string[]): Promise<Issue[]>;
  link(from: string, type: LinkType, to: string): Promise<Link>;
  unlink(from: string, type: LinkType, to: string): Promise<Link>;
}
