import { isObject, stringsOf, textOf, withFields } from '../../../merge/codec/json.js';
import { withoutEndedWork } from '../../model/claims.js';
import type { ChecklistItem, Issue, IssueStatus } from '../../model/issue-types.js';
import { isSameName } from '../../model/team.js';
import { ruleBroken } from '../../text/errors.js';

/** Reopening clears the closing, and a gate's approval with it. */
export function withStatus(issue: Issue, status: IssueStatus, now: Date): Issue {
  if (status === issue.status) return issue;
  if (status === 'closed') return withoutEndedWork(withFields(issue, { status, closed_at: now.toISOString() }));
  const gate = isObject(issue.gate)
    ? withFields(issue.gate, { approved_by: undefined, approved_at: undefined })
    : issue.gate;
  const changes = { status, closed_at: undefined, close_reason: undefined, gate };
  // A parent that was reopened by hand would else close again at the next sync.
  const cleared = issue.status === 'closed' && { duplicate_of: undefined, closes_with_children: undefined };
  return withoutEndedWork(withFields(withoutEndedWork(issue), { ...changes, ...cleared }));
}

export function checklistOf({ definition_of_done: done }: Issue): ChecklistItem[] {
  return Array.isArray(done?.items) ? done.items.filter(isObject) : [];
}

export function hasGate(issue: Issue): boolean {
  return issue.step_type === 'gate' || (issue.step_type !== undefined && isObject(issue.gate));
}

/** A gate that names no approver takes anyone's word. */
export function mayApprove({ gate }: Issue, name: string): boolean {
  const approvers = stringsOf(gate?.approvers);
  return approvers.length === 0 || approvers.some((approver) => isSameName(approver, name));
}

export function refuseGate(issue: Issue): void {
  if (!hasGate(issue) || issue.status === 'closed') return;
  const approvers = stringsOf(issue.gate?.approvers).join(', ');
  throw ruleBroken(
    `${issue.id} has a gate, so only an approval closes it.`,
    `${approvers ? `One of ${approvers} runs` : 'Run'} \`sl gate approve ${issue.id}\`.`,
  );
}

export function refuseClosed({ id, status }: Issue): void {
  if (status === 'closed') throw ruleBroken(`${id} is closed.`, `Run \`sl reopen ${id}\` first.`);
}

export function refuseUnchecked(issue: Issue): void {
  const unchecked = checklistOf(issue).flatMap(({ item, checked }, index) =>
    checked ? [] : `\n  ${index + 1}. [ ] ${textOf(item)}`,
  );
  if (unchecked.length === 0) return;
  const message = `The definition of done of ${issue.id} is not met:${unchecked.join('')}`;
  const ways = `Run \`sl update ${issue.id} --check-dod NUMBER\`, or \`sl close ${issue.id} --force\`.`;
  throw ruleBroken(message, `Each item needs its tick first. ${ways}`);
}
