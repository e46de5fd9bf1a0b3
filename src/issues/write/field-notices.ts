// Changes to a field that may not do what was meant.
import { textOf } from '../../../merge/codec/json.js';
import { groupBy } from '../../../merge/multimap.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Issue } from '../../model/issue-types.js';
import type { Project } from '../../project/project.js';
import { closestName } from '../../text/suggest.js';
import { lookUpIn, nameIssues } from '../query/find.js';

export function noticeUnknownFields(
  { inform }: Project,
  issues: readonly Issue[],
  unset: readonly string[] = [],
): void {
  for (const name of unset.filter((field) => !issues.some((issue) => Object.hasOwn(issue, field)))) {
    const meant = closestName(name, [...new Set(issues.flatMap((issue) => Object.keys(issue)))]);
    inform(`There was no field ${name} to remove.`, meant && `Did you mean ${meant}?`);
  }
}

/** An import finds its issues by their references. A bridge keeps its links elsewhere, so those stay as they are. */
export function noticeReplacedReferences({ inform }: Project, before: readonly Issue[], after: readonly Issue[]): void {
  const [first, ...others] = before.filter(
    ({ external_ref: old }, index) => textOf(old) !== '' && textOf(old) !== textOf(after[index]?.external_ref),
  );
  if (!first) return;
  const more = others.length > 0 ? `, and those of ${others.length} more` : '';
  inform(
    `This replaced the reference ${textOf(first.external_ref)} of ${first.id}${more}.`,
    `An import won't find the issue by it. A bridge's link stays, until a command such as \`sl github unlink ${first.id}\`.`,
  );
}

/** An issue has one parent, so a new one takes it from the old. */
export function noticeReplacedParents({ inform }: Project, draft: Draft, before: readonly Issue[]): void {
  const lookUp = lookUpIn(draft);
  const moved = before.filter(({ id, parentId }) => parentId && (lookUp(id)?.parentId ?? parentId) !== parentId);
  for (const [id, children] of groupBy(moved, ({ parentId }) => textOf(parentId))) {
    const parent = lookUp(id);
    const ids = children.map((child) => child.id);
    inform(
      `This took ${children.length === 1 ? ids[0] : nameIssues(children)} from the parent ${parent ? nameIssues([parent]) : id}.`,
      parent && `An issue has only one. To go back, run \`sl update ${ids.join(' ')} --parent ${id}\`.`,
    );
  }
}
