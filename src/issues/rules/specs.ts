import { distance } from 'fastest-levenshtein';
import { stringsOf } from '../../../merge/codec/json.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { isSpecName } from '../../model/spec-name.js';
import type { Project } from '../../project/project.js';
import { forField } from '../../text/errors.js';
import type { IssueToCreate } from '../write/write-types.js';
import { findIssue } from '../query/find.js';
import { branchSpec, requireSpec } from './values.js';

const MOST_TYPING_ERRORS = 2;

/** SpecLedger's rule puts the branch before the parent, and has no default. */
export function chooseSpec(project: Project, draft: Draft, { spec, parent, inferSpec }: IssueToCreate): string {
  if (spec !== undefined) return requireSpec(project, spec);
  const path = parent?.trim() && forField('parent', () => findIssue(draft, parent.trim()).path);
  const found = path ? project.layout.specAt(path) : undefined;
  const ofParent = found !== undefined && isSpecName(found) ? found : undefined;
  if (inferSpec) return ofParent ?? branchSpec(project) ?? project.settings['default-spec'];
  return requireSpec(project, branchSpec(project) ?? ofParent);
}

/** What turns up during other work often belongs elsewhere, so it does not follow its source. That may surprise. */
export function noticeDefaultSpec(project: Project, draft: Draft, input: IssueToCreate, issue: Issue): void {
  const [source] = stringsOf(issue.discovered_from);
  const spec = issue.spec_context;
  if (source === undefined || input.spec !== undefined || input.parent || spec !== project.settings['default-spec'])
    return;
  const other = project.layout.specAt(findIssue(draft, source).path);
  if (other === undefined || other === spec) return;
  project.inform(
    `${issue.id} went to the default spec ${spec}. ${source} is in ${other}.`,
    `To keep them together, run \`sl update ${issue.id} --spec ${other}\`.`,
  );
}

/** Any name starts a spec, so a typing error would hide the issue in a spec of its own. */
export function noticeNewSpec({ layout, inform, warn }: Project, draft: Draft, spec: string, id: string): void {
  const known = draft.base.paths(ISSUES).flatMap((path) => layout.specAt(path) ?? []);
  if (known.includes(spec)) return;
  const message = `This starts the new spec ${spec}.`;
  const near = nearestSpec(spec, known);
  const hint = `If so, run \`sl update ${id} --spec ${near}\`.`;
  if (near === undefined) inform(message);
  else warn(`${message} Did you mean ${near}?`, hint);
}

/** `700-notfy` is near `700-notify`, and so is `700-alerts`, since a number is meant for one spec. */
function nearestSpec(spec: string, known: readonly string[]): string | undefined {
  const numberOf = (name: string): string | undefined => name.split('-')[0];
  return known
    .filter((other) => numberOf(other) === numberOf(spec) || distance(other, spec) <= MOST_TYPING_ERRORS)
    .toSorted((first, second) => distance(first, spec) - distance(second, spec))[0];
}
