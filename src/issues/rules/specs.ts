import { distance } from 'fastest-levenshtein';
import type { Draft } from '../../../sync/records/draft.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import type { IssueToCreate } from '../write/write-types.js';
import { findIssue } from '../query/find.js';
import { branchSpec, isSpecName, requireSpec } from './values.js';

const MOST_TYPING_ERRORS = 2;

export function chooseSpec(project: Project, draft: Draft, { spec, parent, inferSpec }: IssueToCreate): string {
  if (spec !== undefined || !inferSpec) return requireSpec(project, spec);
  const parentsSpec = parent ? project.layout.specAt(findIssue(draft, parent).path) : undefined;
  if (parentsSpec !== undefined && isSpecName(parentsSpec)) return parentsSpec;
  return branchSpec(project) ?? project.settings['default-spec'];
}

/** Any name starts a spec, so a typing error would hide the issue in a spec of its own. */
export function noticeNewSpec({ layout, notify }: Project, draft: Draft, spec: string, id: string): void {
  const known = draft.base.paths(ISSUES).flatMap((path) => layout.specAt(path) ?? []);
  if (known.includes(spec)) return;
  const message = `This starts the new spec ${spec}.`;
  const near = nearestSpec(spec, known);
  const hint = `If so, run \`sl update ${id} --spec ${near}\`.`;
  if (near === undefined) notify({ level: 'info', message });
  else notify({ level: 'warning', message: `${message} Did you mean ${near}?`, hint });
}

/** `700-notfy` is near `700-notify`, and so is `700-alerts`, since a number is meant for one spec. */
function nearestSpec(spec: string, known: readonly string[]): string | undefined {
  const numberOf = (name: string): string | undefined => name.split('-')[0];
  return known
    .filter((other) => numberOf(other) === numberOf(spec) || distance(other, spec) <= MOST_TYPING_ERRORS)
    .toSorted((first, second) => distance(first, spec) - distance(second, spec))[0];
}
