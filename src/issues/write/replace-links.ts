import { stringsOf } from '../../../merge/codec/json.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Project } from '../../project/project.js';
import { findIssue, lookUpIn } from '../query/find.js';
import { addLink, changeLink } from './link.js';
import { blockedIds, parseExternal } from '../rules/relations.js';
import type { IssueChanges } from './write-types.js';

/** Makes an issue's blockers, or what it blocks, exactly those given. Both ends of each link change. */
export function replaceLinks(project: Project, draft: Draft, id: string, { blockedBy, blocks }: IssueChanges): void {
  const { issue } = findIssue(draft, id);
  const sides = [
    { given: blockedBy, now: stringsOf(issue.blocked_by), ends: (other: string) => ({ from: other, to: id }) },
    { given: blocks, now: blockedIds(issue, lookUpIn(draft)), ends: (other: string) => ({ from: id, to: other }) },
  ].map(({ given, now, ends }) => {
    // A link that dangles already may stay.
    const resolve = (other: string): string =>
      now.includes(other) || parseExternal(other) ? other : findIssue(draft, other).issue.id;
    const wanted = given?.map(resolve) ?? now;
    return {
      removed: now.filter((other) => !wanted.includes(other)).map(ends),
      added: wanted.filter((other) => !now.includes(other)).map(ends),
    };
  });
  // Removing comes first, so that turning a link around is no cycle.
  for (const link of sides.flatMap(({ removed }) => removed)) changeLink(draft, { ...link, type: 'blocks' }, false);
  for (const { from, to } of sides.flatMap(({ added }) => added)) addLink(project, draft, from, 'blocks', to);
}
