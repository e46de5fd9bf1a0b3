import { stringsOf, textOf, withFields } from '../../merge/codec/json.js';
import { editedFields } from '../../merge/equality.js';
import { putLinked } from '../../sync/records/linked-writes.js';
import { invalid, parseChoice, splitList } from '../text/input.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { applyFields } from './fields.js';
import { findIssue } from './find.js';
import { checklistOf, refuseGate, withStatus } from './status.js';
import { type Issue, type IssueUpdate, STATUSES } from '../model/issue-types.js';
import { validateChanges } from './validate.js';
import { requireSpec } from './values.js';

export function updateIssue(project: Project, id: string, update: IssueUpdate): Promise<Issue> {
  return project.write((draft) => {
    const { issue: before, path } = findIssue(draft, id);
    let issue = withChecks(withLabels(applyFields(draft, before, update), update), update, draft.now);
    if (update.appendNotes)
      issue = {
        ...issue,
        notes: [textOf(issue.notes).replace(/\n$/, ''), update.appendNotes].filter(Boolean).join('\n'),
      };
    if (update.spec !== undefined) issue = { ...issue, spec_context: requireSpec(project, update.spec) };
    if (update.status !== undefined)
      issue = withStatus(issue, parseChoice('status', update.status, STATUSES), draft.now);
    if (issue.status === 'closed') refuseGate(before);
    validateChanges(before, issue);
    const stored = putLinked(
      draft,
      ISSUES,
      update.spec === undefined ? path : project.layout.issuesPath(update.spec),
      issue,
    ) as Issue;
    return { subject: `Update ${issue.id}: ${editedFields(issue, before).join(', ') || 'its file'}`, value: stored };
  });
}

function withLabels(issue: Issue, { addLabels, removeLabels }: IssueUpdate): Issue {
  if (!addLabels && !removeLabels) return issue;
  const removed = [...(removeLabels ?? []), ...splitList(removeLabels)];
  const labels = [...new Set([...stringsOf(issue.labels), ...splitList(addLabels)])].filter(
    (label) => !removed.includes(label),
  );
  return withFields(issue, { labels: labels.length > 0 ? labels : undefined });
}

function withChecks(issue: Issue, { checkDod = [], uncheckDod = [] }: IssueUpdate, now: Date): Issue {
  if (checkDod.length + uncheckDod.length === 0) return issue;
  const before = checklistOf(issue);
  const unknown = [...checkDod, ...uncheckDod].find((text) => !before.some(({ item }) => item === text));
  if (unknown !== undefined) {
    const known = before.map(({ item }) => `"${textOf(item)}"`).join(', ');
    throw invalid(
      `The definition of done of ${issue.id} has no item "${unknown}".`,
      known ? `Its items are: ${known}.` : 'Give it items with --dod.',
    );
  }
  const items = before.map((entry) => {
    if (uncheckDod.includes(entry.item)) return withFields(entry, { checked: false, verified_at: undefined });
    return checkDod.includes(entry.item) && !entry.checked
      ? withFields(entry, { checked: true, verified_at: now.toISOString() })
      : entry;
  });
  return { ...issue, definition_of_done: { ...issue.definition_of_done, items } };
}
