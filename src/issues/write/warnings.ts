// Writes that are allowed, but are seldom what was meant.
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Issue } from '../../model/issue-types.js';
import { describeRing, howToBreak } from '../../model/rings.js';
import type { Project } from '../../project/project.js';
import { lookUpIn, nameIssues } from '../query/find.js';
import { graphOfDraft, graphOfTree } from '../query/issue-graph.js';
import { isOwn } from '../rules/readiness.js';
import { findRingsAfter } from '../rules/rings.js';

/** Call it after the blockers or the parents of these issues have changed. */
export function warnOfRings({ warn }: Project, draft: Draft, ids: string | readonly string[]): void {
  for (const ring of findRingsAfter(graphOfTree(draft.base), graphOfDraft(draft), [ids].flat()))
    warn(describeRing(ring), howToBreak(ring));
}

/** Open with an assignee, or in progress with none: a teammate's `claim` picks neither. */
export function warnIfHalfClaimed({ warn }: Project, before: Issue, { id, status, assignee }: Issue): void {
  const hint = `\`sl release ${id}\` frees it for anyone.`;
  if (status === 'open' && before.status !== 'open' && assignee && assignee === before.assignee)
    warn(`${id} is open, but still assigned to ${textOf(assignee)}.`, hint);
  if (status === 'in_progress' && !assignee && before.assignee)
    warn(`${id} has no assignee, but is still in progress.`, hint);
}

/** Call it once the draft holds all that closes, so that a parent that closes with its children gets no warning. */
export function warnOfEarlyClose(
  { warn, store }: Project,
  draft: Draft,
  before: Issue,
  allChildren: readonly Issue[],
): void {
  const { id, status, assignee } = before;
  if (status === 'closed') return;
  const hint = `\`sl reopen ${id}\` undoes it.`;
  const children = allChildren.filter(isUnclosed);
  const blockers = stringsOf(before.blocked_by).map(lookUpIn(draft)).filter(isUnclosed);
  if (children.length > 0) warn(`${id} still has open children: ${nameIssues(children)}.`, hint);
  if (blockers.length > 0) warn(`${id} still has open blockers: ${nameIssues(blockers)}.`, hint);
  if (status === 'in_progress' && assignee && !isOwn(before, store.identity.actor()))
    warn(`${id} was claimed by ${textOf(assignee)}.`, hint);
}

/** Agents pass `--notes` to add a line, and so wipe out what an earlier session left. */
export function noticeReplacedNotes({ inform }: Project, before: Issue, { id, notes }: Issue): void {
  const old = textOf(before.notes).trim();
  if (textOf(notes).trim().startsWith(old) || `\n${textOf(notes)}\n`.includes(`\n${old}\n`)) return;
  inform(`This replaced the notes of ${id}.`, `To add to them, use --append-notes. \`sl log ${id}\` has the old ones.`);
}

function isUnclosed(issue: Issue | undefined): issue is Issue {
  return issue !== undefined && issue.status !== 'closed';
}
