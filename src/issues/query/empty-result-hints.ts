// Why a filter finds nothing. These are notices, since an empty list is still an answer.
import { textOf } from '../../../merge/codec/json.js';
import type { Placed } from '../../../merge/table.js';
import type { IssueFilter } from '../../model/issue-types.js';
import type { Project } from '../../project/project.js';
import { closestName } from '../../text/suggest.js';
import { isMe } from '../rules/values.js';
import { valuesOf } from './filter.js';

export function noticeUnknownSpecs({ inform }: Project, named: readonly string[], known: readonly string[]): void {
  for (const spec of named.filter((name) => !known.includes(name))) {
    const meant = closestName(spec, known);
    const hint = meant === undefined ? '`sl stats` lists the specs.' : `Did you mean ${meant}?`;
    inform(`The spec ${spec} has no issues.`, hint);
  }
}

export function noticeEmptyBranchSpec({ inform }: Project, spec: string): void {
  inform(`This branch is named like a spec, and ${spec} has no issues.`, 'Add --all for every spec.');
}

export function noticeUnknownAssignees({ inform }: Project, filter: IssueFilter, rows: readonly Placed[]): void {
  const named = valuesOf(filter.assignee).filter((name) => name !== '' && !isMe(name));
  if (named.length === 0) return;
  const known = [...new Set(rows.map(({ row }) => textOf(row.value.assignee)))].filter(Boolean);
  const isKnown = (name: string): boolean => known.some((other) => other.toLowerCase() === name.toLowerCase());
  if ([filter.assignee ?? []].flat().every(isKnown)) return;
  for (const name of named.filter((other) => !isKnown(other))) {
    const meant = closestName(name, known);
    if (meant !== undefined) inform(`Nothing here is assigned to ${name}.`, `Did you mean ${meant}?`);
  }
}
