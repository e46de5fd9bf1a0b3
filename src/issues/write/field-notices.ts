// Changes to a field that may not do what was meant.
import { textOf } from '../../../merge/codec/json.js';
import type { Issue } from '../../model/issue-types.js';
import type { Project } from '../../project/project.js';
import { closestName } from '../../text/suggest.js';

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
