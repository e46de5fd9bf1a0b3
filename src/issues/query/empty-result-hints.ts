// Why a filter finds nothing. These are notices, since an empty list is still an answer.
import { textOf } from '../../../merge/codec/json.js';
import type { Placed } from '../../../merge/table.js';
import { fieldCalled } from '../../model/issue-fields.js';
import type { IssueFilter } from '../../model/issue-types.js';
import type { Project } from '../../project/project.js';
import { closestName } from '../../text/suggest.js';
import { isMe } from '../rules/values.js';
import { textsOf, valuesOf, valuesUnder } from './filter.js';
import { issueOf } from './find.js';

const LONGEST_SUGGESTION = 60;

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

export function noticeUnknownValues({ inform }: Project, { where = {} }: IssueFilter, rows: readonly Placed[]): void {
  for (const [name, given] of Object.entries(where)) {
    const wanted = textsOf(given);
    const issues = rows.map(issueOf);
    const known = new Set(issues.flatMap(valuesUnder(name)));
    if (known.size === 0 || wanted.some((value) => value === '' || known.has(value))) continue;
    known.delete('');
    if (known.size === 0 && !fieldCalled(name)) {
      const meant = closestName(name, [...new Set(issues.flatMap((issue) => Object.keys(issue)))]);
      inform(`No issue here has the field ${name}.`, meant && `Did you mean ${meant}?`);
      continue;
    }
    const [value = ''] = wanted;
    const meant = closestName(
      value,
      [...known].filter(({ length }) => length <= LONGEST_SUGGESTION),
    );
    const hint = value.includes(',') ? 'For several values, repeat --where.' : meant && `Did you mean ${meant}?`;
    if (hint) inform(`No issue here has ${name}=${value}.`, hint);
  }
}
