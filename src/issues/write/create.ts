// src/issues/write has an action to a file. Each write is one commit, like this one.
import type { Draft } from '../../../sync/records/draft.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { invalidField, ruleBroken } from '../../text/errors.js';
import { applyFields, contextFor, inGoOrder, validateChanges } from '../rules/fields.js';
import { newIdentity } from '../rules/id.js';
import { findSimilar, pathsWithSimilar, titleOf } from '../query/similar.js';
import { missingSections } from '../../model/issue-template.js';
import type { Issue, NewIssue } from '../../model/issue-types.js';
import { findIssue } from '../query/find.js';
import { addLink } from './link.js';
import { chooseSpec, noticeDefaultSpec, noticeNewSpec } from '../rules/specs.js';
import { noticeUnknownPerson } from './people.js';
import type { IssueToCreate } from './write-types.js';

export async function createIssue(project: Project, input: IssueToCreate): Promise<Issue> {
  return project.write((draft) => {
    const spec = chooseSpec(project, draft, input);
    const issue = buildIssue(project, draft, spec, input);
    applyPolicies(project, issue);
    draft.put(ISSUES, project.layout.issuesPath(spec), issue);
    for (const blocker of idsIn(input.blockedBy)) addLink(project, draft, blocker, 'blocks', issue.id);
    for (const origin of idsIn(input.discoveredFrom)) addLink(project, draft, issue.id, 'discovered-from', origin);
    if (!input.force) warnOfSimilar(project, draft, issue);
    if (input.spec !== undefined || input.inferSpec) noticeNewSpec(project, draft, spec, issue.id);
    const stored = findIssue(draft, issue.id).issue;
    noticeDefaultSpec(project, draft, input, stored);
    noticeUnknownPerson(project, draft.base, [stored]);
    return { subject: `Create ${issue.id} ${issue.title}`, value: stored };
  });
}

/** A valid new issue with an unused id, not stored yet. */
export function buildIssue(project: Project, draft: Draft, spec: string, input: NewIssue): Issue {
  const title = (input.title ?? '').trim();
  const { id, created_at } = newIdentity(draft, spec, title);
  const blank: Issue = {
    id,
    title,
    status: 'open',
    priority: 2,
    issue_type: 'task',
    spec_context: spec,
    created_at,
    updated_at: created_at,
  };
  const issue = inGoOrder(applyFields(blank, input, contextFor(project, draft, blank)));
  validateChanges(undefined, issue);
  return issue;
}

/** An empty id is kept, to be refused: an unset variable must not make an issue that waits for nothing. */
function idsIn(lists: readonly string[] = []): string[] {
  return lists.flatMap((list) => list.split(',')).map((id) => id.trim());
}

function applyPolicies({ settings, warn }: Project, issue: Issue): void {
  if (settings['create.require-description'] && !issue.description?.trim()) {
    throw invalidField(
      'description',
      'description is required here, by the setting create.require-description.',
      'Add --description TEXT.',
    );
  }
  const missing = settings['validation.on-create'] === 'none' ? [] : missingSections(issue);
  if (missing.length === 0) return;
  const message = `validation.on-create: this ${issue.issue_type} lacks the sections: ${missing.join(', ')}.`;
  const hint = 'Add them as headings in the description. --acceptance-criteria serves for the criteria.';
  if (settings['validation.on-create'] === 'error') throw ruleBroken(message, hint);
  warn(message, hint);
}

function warnOfSimilar({ warn }: Project, draft: Draft, { id, title }: Issue): void {
  const others = [...draft.base.rows(ISSUES, pathsWithSimilar(draft.base, title))].filter(({ row }) => row.id !== id);
  const similar = findSimilar(title, others, ({ row }) => titleOf(row)).slice(0, 5);
  if (similar.length === 0) return;
  const lines = similar.map(
    ({ item: { row }, similarity }) => `\n  ${row.id}  ${titleOf(row)}  (${Math.round(similarity * 100)}% similar)`,
  );
  warn(`This may be a duplicate of:${lines.join('')}`, 'It was created all the same. --force silences this.');
}
