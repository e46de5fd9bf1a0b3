// Puts a plan's entries into a draft, as issues.
import type { Draft } from '../../../sync/records/draft.js';
import { refuseNewCycles } from '../../../sync/records/links/linked-writes.js';
import { mirrorLinks } from '../../../sync/records/links/other-halves.js';
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { issueOf } from '../../issues/query/find.js';
import { inGoOrder, validateChanges } from '../../issues/rules/fields.js';
import { fitTitle } from '../../issues/rules/values.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { planItemOf } from '../../model/plan-item.js';
import { submissionOf } from '../../model/team.js';
import { closeFinishedParents } from '../../project/team/parents.js';
import { type Applied, applyEntry } from './apply-entry.js';
import { type Entry, flatten, nameOf, type Problem } from './entry.js';
import { identify, keyOf, type PlanPlace } from './identify.js';
import { linkPlan } from './links.js';
import { fillPositions } from './positions.js';

export interface WrittenPlan {
  epicId: string;
  /** Each entry's issue as it was and as it is. */
  issues: { entry: Entry; before: Issue | undefined; after: Issue }[];
  /** The open issues that the plan has dropped. */
  left: Issue[];
  problems: Problem[];
}

export function writePlan(draft: Draft, whole: Entry, place: PlanPlace, skipExisting = false): WrittenPlan {
  // Deleted entries are cut from the tree, and a write may run again on another ledger.
  const epic = structuredClone(whole);
  const { epicId, ids, deleted, left } = identify(draft, epic, place);
  const problems: Problem[] = [...deleted].map(([entry, id]) => ({
    lines: [entry.line],
    message: `${nameOf(entry)} was skipped, since its issue was deleted`,
    hint: `\`sl restore ${id}\` brings it back.`,
  }));
  prune(epic, deleted);

  const entries = flatten(epic);
  const idOf = (entry: Entry): string => ids.get(entry) ?? epicId;
  const byId = new Map(entries.map((entry) => [idOf(entry), entry]));
  const parents = new Map(entries.flatMap((parent) => parent.children.map((child) => [child, idOf(parent)])));
  const stored = new Map(entries.map((entry) => [entry, issueIn(draft, idOf(entry), place)]));
  const itemOf = (entry: Entry): ReturnType<typeof planItemOf> => planItemOf(stored.get(entry) ?? {});
  const isDone = (entry: Entry): boolean =>
    stored.get(entry)?.status === 'closed' ||
    (entry.type === 'task' ? entry.isTicked === true && !itemOf(entry)?.ticked : entry.children.every(isDone));
  const earlierBlockers = (entry: Entry): Entry[] =>
    stringsOf(itemOf(entry)?.blocked_by).flatMap((id) => byId.get(id) ?? []);
  const blockers = linkPlan(epic, { isDone, earlierBlockers }, problems);
  const positions = fillPositions(entries.map((entry) => itemOf(entry)?.position));
  const plannedAt = itemOf(epic)?.planned_at ?? draft.now.toISOString();

  for (const [index, entry] of entries.entries()) {
    const before = stored.get(entry);
    if (before && skipExisting) continue;
    const item = { plan: epicId, planned_at: plannedAt, position: positions[index] ?? index, key: keyOf(entry) };
    const placement = {
      item: entry === epic ? { ...item, key: 'plan', file: itemOf(epic)?.file ?? place.file } : item,
      parentId: parents.get(entry),
      blockedBy: (blockers.get(entry) ?? []).map(idOf),
    };
    const current = before ?? blankIssue(idOf(entry), entry, place.spec, draft.now, index);
    const applied = applyEntry(current, entry, placement, draft.now);
    put(draft, place, applied.issue);
    if (before) problems.push(...surprises(entry, before, applied));
  }
  mirrorLinks(draft, ISSUES, [...byId.keys()]);
  refuseNewCycles(draft);

  const written = (): WrittenPlan['issues'] =>
    entries.flatMap((entry) => {
      const after = issueIn(draft, idOf(entry), place);
      return after ? { entry, before: stored.get(entry), after } : [];
    });
  closeFinishedParents(draft, parentsThatMayBeFinished(written()));
  const isOpen = ({ id }: Issue): boolean => issueIn(draft, id, place)?.status !== 'closed';
  return { epicId, issues: written(), left: left.filter(isOpen), problems };
}

function surprises(entry: Entry, before: Issue, { issue, contested }: Applied): Problem[] {
  const { id } = issue;
  const problems: Problem[] = [];
  const note = (message: string, hint: string): number => problems.push({ lines: [entry.line], message, hint });
  for (const field of contested)
    note(
      `the ${field === 'parentId' ? 'parent' : field} of ${id} was changed here and in the ledger, whose value stays`,
      `Make the two alike, in the plan or with \`sl edit ${id}\`.`,
    );
  if (entry.type !== 'task') return problems;
  const holder = before.status === 'in_progress' ? textOf(before.assignee) || 'someone' : undefined;
  const isReworded = !entry.isTicked && before.title !== issue.title;
  if (holder && issue.status === 'closed')
    note(
      `${nameOf(entry)} is ticked, so ${id} is closed, though ${holder} had it ${submissionOf(before) ? 'in review' : 'in progress'}`,
      `If it is not done, run \`sl reopen ${id}\`.`,
    );
  if (before.external_ref !== issue.external_ref)
    problems.push({
      lines: [entry.line],
      message: 'a task with a new key and the same words keeps its issue',
      isMinor: true,
    });
  else if (isReworded && before.status === 'closed')
    note(
      `${nameOf(entry)} has new words and no tick, but its issue is closed`,
      `If it is new work, run \`sl reopen ${id}\`.`,
    );
  else if (isReworded && holder)
    note(`${nameOf(entry)} has new words, and ${holder} is working on its issue`, `\`sl log ${id}\` shows the change.`);
  return problems;
}

function prune(entry: Entry, deleted: ReadonlyMap<Entry, string>): void {
  for (const child of entry.children) prune(child, deleted);
  entry.children = entry.children.flatMap((child) => (deleted.has(child) ? child.children : child));
  entry.dependsOn = entry.dependsOn.filter((dependency) => !deleted.has(dependency.entry));
}

/** Each is a nanosecond younger than the one above it, which gives the plan's order to programs that sort by age. */
function blankIssue(id: string, { type, title }: Entry, spec: string, now: Date, index: number): Issue {
  const time = now.toISOString().replace('Z', `${String(index).padStart(6, '0')}Z`);
  return {
    id,
    title: fitTitle(title),
    status: 'open',
    priority: 2,
    issue_type: type,
    spec_context: spec,
    created_at: time,
    updated_at: time,
    ...(type !== 'task' && { closes_with_children: true }),
  };
}

/** Only parents of work that was open or is new, so that one which someone has reopened stays open. */
function parentsThatMayBeFinished(issues: WrittenPlan['issues']): string[] {
  return issues.flatMap(({ before, after }) => {
    if (before?.status === 'closed') return [];
    return [...stringsOf(before ? before.parentId : after.id), ...stringsOf(after.parentId)];
  });
}

function issueIn(draft: Draft, id: string, { path }: PlanPlace): Issue | undefined {
  const placed = draft.find(ISSUES, id, path);
  return placed && issueOf(placed);
}

function put(draft: Draft, { path }: PlanPlace, issue: Issue): void {
  const current = draft.find(ISSUES, issue.id, path);
  validateChanges(current?.row.value, issue);
  if (current) draft.update(ISSUES, current, issue);
  else draft.put(ISSUES, path, inGoOrder(issue));
}
