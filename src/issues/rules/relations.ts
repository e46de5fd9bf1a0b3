import { stringsOf } from '../../../merge/codec/json.js';
import type { Issue } from '../../model/issue-types.js';

export type LookUp = (id: string) => Issue | undefined;

const EXTERNAL = /^external:([^:\s]+):(\S+)$/;

export function parseExternal(id: string): { project: string; id: string } | undefined {
  const [, project, other] = EXTERNAL.exec(id) ?? [];
  return project === undefined || other === undefined ? undefined : { project, id: other };
}

/** The Go program stores `related` as `blocks` on both issues, with no `blocked_by`. */
export function isLegacyRelated(first: Issue, second: Issue | undefined): boolean {
  const isHalf = (from: Issue, to: Issue): boolean =>
    stringsOf(from.blocks).includes(to.id) && !stringsOf(to.blocked_by).includes(from.id);
  return second !== undefined && isHalf(first, second) && isHalf(second, first);
}

export function relatedIds(issue: Issue, lookUp: LookUp): string[] {
  const legacy = stringsOf(issue.blocks).filter((id) => isLegacyRelated(issue, lookUp(id)));
  return [...new Set([...stringsOf(issue.related), ...legacy])];
}

export function blockedIds(issue: Issue, lookUp: LookUp): string[] {
  return stringsOf(issue.blocks).filter((id) => !isLegacyRelated(issue, lookUp(id)));
}

/** Nearest first. A cycle of parents is walked once. */
export function ancestorsOf(issue: Issue, lookUp: LookUp): Issue[] {
  const line = new Map([[issue.id, issue]]);
  for (const { parentId } of line.values())
    for (const parent of stringsOf(parentId).flatMap((id) => lookUp(id) ?? [])) line.set(parent.id, parent);
  return [...line.values()].slice(1);
}
