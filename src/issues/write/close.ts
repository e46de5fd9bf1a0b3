import { stringsOf, withFields } from '../../../merge/codec/json.js';
import { unlessCode } from '../../../merge/error.js';
import type { Draft, Written } from '../../../sync/records/draft.js';
import { putLinked } from '../../../sync/records/links/linked-writes.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { followChildren } from '../../project/team/parents.js';
import { invalidField } from '../../text/errors.js';
import { childrenOfEachInDraft } from '../query/children.js';
import { listUnclosed } from '../query/unclosed.js';
import { type Externals, loadExternals } from '../rules/blockers.js';
import { findIssue, findIssues, type Found, issueOf, nameIssues } from '../query/find.js';
import { Readiness } from '../rules/readiness.js';
import { refuseGate, refuseUnchecked, withStatus } from '../rules/status.js';
import type { Issue } from '../../model/issue-types.js';
import type { CloseOptions, FinishedIssues } from './claim-types.js';
import { refuseLostLease, writeStatus } from './holding.js';
import { warnIfHalfClaimed, warnOfEarlyClose, warnOfRings } from './warnings.js';

/**
 * All of them in one commit, or none. Closing a closed issue changes nothing but a given reason.
 * Working out what became ready may read every open issue, so a caller that does not want it says so.
 */
export async function closeIssues(
  project: Project,
  ids: readonly string[],
  { reason, force, duplicateOf, withReady = true }: CloseOptions & { withReady?: boolean } = {},
  write: typeof writeStatus = writeStatus,
): Promise<FinishedIssues> {
  const externals = withReady && (await loadExternals(project, (await project.head()).tree));
  const close = (closing: Project, draft: Draft, isPublished: boolean): Written<FinishedIssues> => {
    const all = findIssues(draft, ids);
    const original = duplicateOf === undefined ? undefined : findOriginal(draft, duplicateOf, all);
    const closed = all.map((found) => {
      const { issue } = found;
      refuseGate(issue);
      if (!force) refuseLostLease(closing, issue, isPublished, `sl close ${issue.id} --force`);
      if (!force && !original && issue.status !== 'closed') refuseUnchecked(issue);
      const why = {
        ...(original && { close_reason: `Duplicate of ${original.id}`, duplicate_of: original.id }),
        ...(reason && { close_reason: reason }),
      };
      return draft.update(ISSUES, found, withFields(withStatus(issue, 'closed', draft.now), why));
    });
    const children = childrenOfEachInDraft(
      draft,
      closed.map(({ id }) => id),
    );
    for (const { issue } of all) {
      warnOfEarlyClose(closing, draft, issue, children.get(issue.id) ?? []);
      if (original) passOnBlocking(closing, draft, issue, original);
    }
    followChildren(closing.store, draft);
    const ready = externals && mayFreeOthers(draft, closed) ? newlyReady(draft, externals) : [];
    return { subject: `Close ${nameIssues(closed)}`, value: { closed, ready } };
  };
  return write(project, ids, 'closing', close);
}

function findOriginal(draft: Draft, id: string, duplicates: readonly Found[]): Issue {
  const { issue } = findIssue(draft, id);
  const isClosing = (other: unknown): boolean => duplicates.some((found) => found.issue.id === other);
  if (!isClosing(issue.id) && !isClosing(issue.duplicate_of)) return issue;
  throw invalidField('duplicate-of', `${issue.id} would be a duplicate of itself.`, 'Name the issue that stays open.');
}

/** The work is not done, so what waited for the duplicate must not start. */
function passOnBlocking({ inform, warn }: Project, draft: Draft, duplicate: Issue, original: Issue): void {
  if (original.status === 'closed') return;
  for (const placed of draft.rowsMentioning(ISSUES, duplicate.id)) {
    const waiting = issueOf(placed);
    const blockers = stringsOf(waiting.blocked_by);
    const needsLink = blockers.includes(duplicate.id) && ![waiting.id, ...blockers].includes(original.id);
    if (waiting.status === 'closed' || !needsLink) continue;
    const linked = unlessCode(['CYCLE'], () =>
      putLinked(draft, ISSUES, placed.path, { ...waiting, blocked_by: [...blockers, original.id] }),
    );
    if (linked) {
      inform(`${waiting.id} waits for ${original.id} in its place.`);
      continue;
    }
    draft.set(ISSUES, waiting.id, placed);
    warn(`${waiting.id} waited for ${duplicate.id}. It can't wait for ${original.id}, which waits for it.`);
  }
}

export function reopenIssues(project: Project, ids: readonly string[]): Promise<Issue[]> {
  return project.write((draft) => {
    const reopened = findIssues(draft, ids).map((found) => {
      const issue = draft.update(ISSUES, found, withStatus(found.issue, 'open', draft.now));
      warnIfHalfClaimed(project, found.issue, issue);
      return issue;
    });
    warnOfRings(
      project,
      draft,
      reopened.map(({ id }) => id),
    );
    return { subject: `Reopen ${nameIssues(reopened)}`, value: reopened };
  });
}

/** Only a linked issue can. Asking spares most closes a reading of every open issue, but costs a search for each. */
function mayFreeOthers(draft: Draft, [first, ...others]: readonly Issue[]): boolean {
  if (!first || others.length > 0) return others.length > 0;
  return Boolean(first.parentId) || draft.rowsMentioning(ISSUES, first.id).some(({ row }) => row.id !== first.id);
}

function newlyReady(draft: Draft, externals: Externals): Issue[] {
  const tree = draft.toTree();
  const before = new Readiness({ tree: draft.base, externals }, draft.now);
  const after = new Readiness({ tree, externals }, draft.now);
  return listUnclosed(tree)
    .filter((issue) => after.isReady(issue) && !before.isReady(issue))
    .toSorted((first, second) => (first.priority ?? 0) - (second.priority ?? 0));
}
