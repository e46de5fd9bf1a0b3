import { stringsOf, withFields } from '../../../merge/codec/json.js';
import { refuseCycle } from '../../../merge/cycles.js';
import { LedgerError } from '../../../merge/error.js';
import { type EditableRecords, type Half, setLink } from '../../../merge/links.js';
import type { Draft } from '../../../sync/records/draft.js';
import { editableRecords, putLinked } from '../../../sync/records/links/linked-writes.js';
import { invalid, notFound } from '../../text/errors.js';
import { parseChoice } from '../../text/input.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { findIssue, findIssues, lookUpIn, nameIssues } from '../query/find.js';
import { blockedIds, isLegacyRelated, parseExternal } from '../rules/relations.js';
import { LINK_FIELDS } from '../../model/issues-table.js';
import { type Issue, type Link, LINK_TYPES, type LinkType } from '../../model/issue-types.js';
import { noticeReplacedParents } from './field-notices.js';
import { warnOfRings } from './warnings.js';
import type { IssueChanges } from './write-types.js';

/** `A blocks B`: A comes first. `A parent B`: B becomes A's parent. `A discovered-from B`: A was found while doing B. */
export function linkIssues(project: Project, from: string, typeName: string, to: string): Promise<Link> {
  return project.write((draft) => {
    const link = addLink(project, draft, from, parseChoice('link type', typeName, LINK_TYPES), to);
    if (link.type === 'parent') noticeReplacedParents(project, draft, [findIssue(draft.base, link.from).issue]);
    return { subject: `Link ${link.from} ${link.type} ${link.to}`, value: link };
  });
}

export function addLink(project: Project, draft: Draft, from: string, type: LinkType, to: string): Link {
  const link = putLink(project, draft, from, type, to);
  if (type === 'blocks' || type === 'parent') warnOfRings(project, draft, type === 'blocks' ? link.to : link.from);
  return link;
}

function putLink(project: Project, draft: Draft, from: string, type: LinkType, to: string): Link {
  const external = type === 'blocks' ? parseExternal(from) : undefined;
  if (parseExternal(to) || (type !== 'blocks' && parseExternal(from)))
    throw invalid(
      'An issue of another project can only be a blocker.',
      'Write `sl issue link external:PROJECT:ID blocks ID`.',
    );
  const link = { from: external ? from : findIssue(draft, from).issue.id, type, to: findIssue(draft, to).issue.id };
  if (link.from === link.to)
    throw new LedgerError('CYCLE', `${link.from} can't be linked to itself.`, 'Name two different issues.');
  if (external && !Object.hasOwn(project.settings.external_projects, external.project)) {
    project.warn(
      `The project ${external.project} is unknown here, so this blocker does not block yet.`,
      `Run \`sl config set external_projects.${external.project} PATH\`.`,
    );
  }
  changeLink(draft, link, true);
  return link;
}

/** Either end may be an id that no longer exists, so that a dangling link can be removed. */
export function unlinkIssues(project: Project, from: string, typeName: string, to: string): Promise<Link> {
  return project.write((draft) => {
    const isDangling = (id: string): boolean =>
      draft
        .rowsMentioning(ISSUES, id)
        .some(({ row }) => LINK_FIELDS.some((field) => stringsOf(row.value[field]).includes(id)));
    const resolve = (id: string): string => (isDangling(id) ? id : findIssue(draft, id).issue.id);
    const link = { from: resolve(from), type: parseChoice('link type', typeName, LINK_TYPES), to: resolve(to) };
    changeLink(draft, link, false);
    if (draft.isEmpty)
      throw notFound(
        `There is no link ${link.from} ${link.type} ${link.to}.`,
        `Run \`sl issue show ${link.from}\` to see its links.`,
      );
    // A parent that this issue blocks hands that wait down to its other children, once the issue has left it.
    if (link.type === 'parent') warnOfRings(project, draft, link.from);
    return { subject: `Unlink ${link.from} ${link.type} ${link.to}`, value: link };
  });
}

export function reparentIssues(project: Project, parent: string, children: readonly string[]): Promise<Issue[]> {
  return project.write((draft) => {
    const { id: parentId } = findIssue(draft, parent).issue;
    const found = findIssues(draft, children);
    const moved = found.map(({ path, issue }) => putLinked(draft, ISSUES, path, { ...issue, parentId }) as Issue);
    noticeReplacedParents(
      project,
      draft,
      found.map(({ issue }) => issue),
    );
    warnOfRings(
      project,
      draft,
      moved.map(({ id }) => id),
    );
    return { subject: `Move ${nameIssues(moved)} under ${parentId}`, value: moved };
  });
}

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
  const links = sides.flatMap(({ added }) => added).map(({ from, to }) => putLink(project, draft, from, 'blocks', to));
  warnOfRings(
    project,
    draft,
    links.map(({ to }) => to),
  );
}

function changeLink(draft: Draft, link: Link, isLinked: boolean): void {
  const { from, type, to } = link;
  const issues = editableRecords(draft, ISSUES);
  if ((type === 'related' || type === 'blocks') && holdsLegacyRelated(draft, link)) {
    // That `blocks` entry means "related", so there is no blocker to remove.
    if (type === 'blocks' && !isLinked) return;
    upgradeLegacyRelated(issues, link);
  }
  const half = storedHalf(link);
  if (isLinked && type !== 'related') refuseCycle(issues, half);
  if (isLinked && type === 'parent') issues.edit(from, (record) => withFields(record, { parentId: to }));
  else setLink(issues, half, isLinked);
}

function storedHalf({ from, type, to }: Link): Half {
  if (type === 'blocks') return { from: to, field: 'blocked_by', to: from };
  if (type === 'related') return { from, field: 'related', to };
  return { from, field: type === 'parent' ? 'parentId' : 'discovered_from', to };
}

/** The Go program stores "A related B" as A.blocks = [B] and B.blocks = [A], with no `blocked_by`. */
function holdsLegacyRelated(draft: Draft, { from, to }: Link): boolean {
  const [first, second] = [from, to].map((id) => draft.find(ISSUES, id)?.row.value as Issue | undefined);
  return first !== undefined && isLegacyRelated(first, second);
}

function upgradeLegacyRelated(issues: EditableRecords, { from, to }: Link): void {
  setLink(issues, { from, field: 'blocks', to }, false);
  setLink(issues, { from: to, field: 'blocks', to: from }, false);
  setLink(issues, { from, field: 'related', to }, true);
}
