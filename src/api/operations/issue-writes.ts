import type { Issue } from '../../model/issue-types.js';
import type { Kinds } from '../kinds.js';
import { operation } from '../operation.js';
import { issueFields, issueFilter } from './fields.js';

const issueChanges = (is: Kinds) => ({
  ...issueFields(is),
  status: is.optionalText,
  appendNotes: is.optionalText,
  blockedBy: is.clearableTexts,
  blocks: is.clearableTexts,
  addLabels: is.optionalTexts,
  removeLabels: is.optionalTexts,
  addDod: is.optionalTexts,
  checkDod: is.optionalTexts,
  uncheckDod: is.optionalTexts,
  assignOnStart: is.optionalFlag,
});

export const ISSUE_WRITE_OPERATIONS = {
  'issues.create': operation({
    summary: 'Create an issue',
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
    summary: 'Change an issue',
    writes: 'records',
    input: (is) => ({ id: is.text, ...issueChanges(is) }),
    run: async (project, { id, ...changes }) =>
      (await (await import('../../issues/write/update.js')).updateIssues(project, [id], changes))[0] as Issue,
  }),
  'issues.updateAll': operation({
    summary: 'Change several issues alike',
    writes: 'records',
    input: (is) => ({ ids: is.texts, ...issueChanges(is) }),
    run: async (project, { ids, ...changes }) =>
      (await import('../../issues/write/update.js')).updateIssues(project, ids, changes),
  }),
  'issues.save': operation({
    summary: 'Change an issue, merging with the edits made since the caller saw it',
    writes: 'records',
    input: (is) => ({ id: is.text, seen: is.record, values: is.record }),
    run: async (project, { id, ...edit }) => (await import('../../issues/write/save.js')).saveIssue(project, id, edit),
  }),
  'issues.comment': operation({
    summary: 'Comment on an issue',
    writes: 'records',
    input: (is) => ({ id: is.text, text: is.text }),
    run: async (project, { id, text }) => (await import('../../issues/write/comment.js')).addComment(project, id, text),
  }),
  'issues.editComment': operation({
    summary: "Replace a comment's text",
    writes: 'records',
    input: (is) => ({ id: is.text, comment: is.text, text: is.text }),
    run: async (project, input) => (await import('../../bridges/change-comment.js')).changeCommentHere(project, input),
  }),
  'issues.deleteComment': operation({
    summary: 'Delete a comment',
    writes: 'records',
    input: (is) => ({ id: is.text, comment: is.text }),
    run: async (project, { id, comment }) =>
      (await import('../../bridges/change-comment.js')).changeCommentHere(project, { id, comment }),
  }),
  'issues.close': operation({
    summary: 'Close issues',
    writes: 'records',
    input: (is) => ({ ids: is.texts, reason: is.optionalText, force: is.optionalFlag }),
    run: async (project, { ids, ...options }) =>
      (await (await import('../../issues/write/close.js')).closeIssues(project, ids, { ...options, withReady: false }))
        .closed,
  }),
  'issues.finish': operation({
    summary: 'Close issues, and name what became ready',
    writes: 'records',
    input: (is) => ({ ids: is.texts, reason: is.optionalText, force: is.optionalFlag }),
    run: async (project, { ids, ...options }) =>
      (await import('../../issues/write/close.js')).closeIssues(project, ids, options),
  }),
  'issues.defer': operation({
    summary: 'Keep issues out of the ready work for now',
    writes: 'records',
    input: (is) => ({ ids: is.texts, until: is.optionalText }),
    run: async (project, { ids, until }) =>
      (await import('../../issues/write/defer.js')).deferIssues(project, ids, until),
  }),
  'issues.undefer': operation({
    summary: 'Bring deferred issues back',
    writes: 'records',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../issues/write/defer.js')).undeferIssues(project, ids),
  }),
  'issues.reopen': operation({
    summary: 'Open issues again',
    writes: 'records',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../issues/write/close.js')).reopenIssues(project, ids),
  }),
  'issues.delete': operation({
    summary: 'Delete issues, with the links to them',
    writes: 'records',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../issues/write/delete.js')).deleteIssues(project, ids),
  }),
  'issues.link': operation({
    summary: 'Link two issues',
    writes: 'records',
    input: (is) => ({ from: is.text, type: is.text, to: is.text }),
    run: async (project, { from, type, to }) =>
      (await import('../../issues/write/link.js')).linkIssues(project, from, type, to),
  }),
  'issues.unlink': operation({
    summary: 'Remove a link',
    writes: 'records',
    input: (is) => ({ from: is.text, type: is.text, to: is.text }),
    run: async (project, { from, type, to }) =>
      (await import('../../issues/write/link.js')).unlinkIssues(project, from, type, to),
  }),
  'issues.reparent': operation({
    summary: 'Give several issues one parent',
    writes: 'records',
    input: (is) => ({ parent: is.text, children: is.texts }),
    run: async (project, { parent, children }) =>
      (await import('../../issues/write/link.js')).reparentIssues(project, parent, children),
  }),
  'issues.release': operation({
    summary: 'Give up claims, and publish that',
    writes: 'remote',
    input: (is) => ({ ids: is.texts }),
    run: async (project, { ids }) => (await import('../../issues/write/release.js')).releaseIssues(project, ids),
  }),
  'issues.claimAndUpdate': operation({
    summary: 'Claim issues and change them, all or nothing',
    writes: 'remote',
    input: (is) => ({ ids: is.texts, ...issueChanges(is) }),
    run: async (project, { ids, ...changes }) =>
      (await import('../../issues/write/claim.js')).claimAndUpdate(project, ids, changes),
  }),
  'issues.claim': operation({
    summary: 'Take an issue, so that nobody else does',
    writes: 'remote',
    input: (is) => ({ id: is.optionalText, ...issueFilter(is) }),
    run: async (project, { id, ...filter }) =>
      (await import('../../issues/write/claim.js')).claimIssue(project, id, filter),
  }),
};
