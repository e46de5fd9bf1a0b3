import { stringsOf, textOf, withFields } from '../../../merge/codec/json.js';
import { editedFields, sameValue } from '../../../merge/equality.js';
import { Draft, type Written } from '../../../sync/records/draft.js';
import { putLinked } from '../../../sync/records/links/linked-writes.js';
import { describeChange, listChanges } from '../../../sync/records/tree-diff.js';
import { parseChoice, splitList } from '../../text/input.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { withChecks } from '../rules/checklist.js';
import { applyFields, contextFor, validateChanges } from '../rules/fields.js';
import { findIssue, findIssues, nameIssues } from '../query/find.js';
import { refuseLostLease, writeStatus } from './holding.js';
import { replaceLinks } from './link.js';
import { noticeUnknownPerson } from './people.js';
import { noticeNewSpec } from '../rules/specs.js';
import { refuseGate, withStatus } from '../rules/status.js';
import { type Issue, STATUSES } from '../../model/issue-types.js';
import { requireSpec } from '../rules/values.js';
import { noticeReplacedParents, noticeReplacedReferences, noticeUnknownFields } from './field-notices.js';
import { noticeReplacedNotes, warnOfRings, warnIfHalfClaimed } from './warnings.js';
import type { IssueChanges, UpdatePreview } from './write-types.js';

/** All of them in one commit, or none. */
export function updateIssues(project: Project, ids: readonly string[], changes: IssueChanges): Promise<Issue[]> {
  const update = (updating: Project, draft: Draft): Written<Issue[]> => updateInDraft(updating, draft, ids, changes);
  return writeEdit(project, ids, changes.status !== undefined, update);
}

/** An edit that may change the status is under the rules of leases. */
export function writeEdit<T>(
  project: Project,
  ids: readonly string[],
  setsStatus: boolean,
  edit: (project: Project, draft: Draft) => Written<T>,
): Promise<T> {
  if (!setsStatus) return project.write((draft) => edit(project, draft));
  return writeStatus(project, ids, 'update', (updating, draft, isPublished) => {
    const written = edit(updating, draft);
    for (const { issue } of findIssues(draft.base, ids))
      if (findIssue(draft, issue.id).issue.status !== issue.status) refuseLostLease(updating, issue, isPublished);
    return written;
  });
}

export async function previewUpdate(
  project: Project,
  ids: readonly string[],
  changes: IssueChanges,
): Promise<UpdatePreview> {
  const draft = new Draft(await project.read());
  // Warnings are worth hearing beforehand. The other notices tell of what was done, and here nothing is.
  const onlyWarning = project.withNotify((notice) => {
    if (notice.level === 'warning') project.notify(notice);
  });
  updateInDraft(onlyWarning, draft, ids, changes);
  return { dry_run: true, changes: listChanges(draft.changes).map(describeChange) };
}

export function updateInDraft(
  project: Project,
  draft: Draft,
  ids: readonly string[],
  changes: IssueChanges,
): Written<Issue[]> {
  const before = findIssues(draft, ids).map(({ issue }) => issue);
  const issues = before.map(({ id }) => applyChanges(project, draft, id, changes));
  noticeEffects(project, draft, before, issues);
  noticeUnknownFields(project, before, changes.unset);
  return { subject: subjectOf(before, issues), value: issues };
}

/** What every way of editing tells of, once the draft holds the edit. */
export function noticeEffects(project: Project, draft: Draft, before: readonly Issue[], after: readonly Issue[]): void {
  const changedIn = (field: string): Issue[] =>
    after.filter((issue, index) => !sameValue(issue[field], before[index]?.[field]));
  noticeUnknownPerson(project, draft.base, changedIn('assignee'));
  const moved = changedIn('parentId').map(({ id }) => id);
  if (moved.length > 0) warnOfRings(project, draft, moved);
  noticeReplacedParents(project, draft, before);
  noticeReplacedReferences(project, before, after);
}

export function applyChanges(project: Project, draft: Draft, id: string, changes: IssueChanges): Issue {
  const { issue: before, path } = findIssue(draft, id);
  const { appendNotes, spec, status } = changes;
  let issue = applyFields(before, changes, contextFor(project, draft, before));
  issue = withChecks(withLabels(issue, changes), changes, draft.now);
  if (appendNotes)
    issue = { ...issue, notes: [textOf(issue.notes).replace(/\n$/, ''), appendNotes].filter(Boolean).join('\n') };
  if (spec !== undefined) issue = { ...issue, spec_context: requireSpec(project, spec) };
  if (status !== undefined) issue = withStatus(issue, parseChoice('status', status, STATUSES), draft.now);
  const isStarted = status !== undefined && issue.status === 'in_progress';
  if (changes.assignOnStart && isStarted && !issue.assignee && changes.assignee === undefined)
    issue = { ...issue, assignee: project.store.identity.actor() };
  const stored = putChanged(draft, spec === undefined ? path : project.layout.issuesPath(spec), before, issue);
  if (changes.notes !== undefined) noticeReplacedNotes(project, before, stored);
  if (spec !== undefined) noticeNewSpec(project, draft, spec, id);
  warnIfHalfClaimed(project, before, stored);
  if (!changes.blockedBy && !changes.blocks) return stored;
  replaceLinks(project, draft, stored.id, changes);
  return findIssue(draft, stored.id).issue;
}

/** Stores a changed issue, if it keeps the rules that hold for every way of editing. */
export function putChanged(draft: Draft, path: string, before: Issue, issue: Issue): Issue {
  if (issue.status === 'closed') refuseGate(before);
  validateChanges(before, issue);
  return putLinked(draft, ISSUES, path, issue) as Issue;
}

function withLabels(issue: Issue, { addLabels, removeLabels }: IssueChanges): Issue {
  if (!addLabels && !removeLabels) return issue;
  const removed = [...(removeLabels ?? []), ...splitList(removeLabels)];
  const labels = [...new Set([...stringsOf(issue.labels), ...splitList(addLabels)])].filter(
    (label) => !removed.includes(label),
  );
  return withFields(issue, { labels: labels.length > 0 ? labels : undefined });
}

function subjectOf(before: readonly Issue[], after: readonly Issue[]): string {
  const fields = new Set(after.flatMap((issue, index) => editedFields(issue, before[index] ?? issue)));
  const names = after.length === 1 ? after[0]?.id : nameIssues(after);
  return `Update ${names}: ${[...fields].join(', ') || 'its file'}`;
}
