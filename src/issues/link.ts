import { stringsOf, withFields } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { withLink } from '../../merge/references.js';
import type { Draft } from '../../sync/records/draft.js';
import { editRecord, putLinked, refuseCycle } from '../../sync/records/linked-writes.js';
import { invalid, parseChoice } from '../text/input.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { findIssue, findIssues, nameIssues } from './find.js';
import { isLegacyRelated, parseExternal } from './relations.js';
import { LINK_FIELDS } from '../model/issues-table.js';
import { type Issue, type Link, LINK_TYPES } from '../model/issue-types.js';

/** `A blocks B`: A comes first. `A parent B`: B becomes A's parent. `A discovered-from B`: A was found while doing B. */
export function linkIssues(project: Project, from: string, typeName: string, to: string): Promise<Link> {
  return project.write((draft) => {
    const type = parseChoice('link type', typeName, LINK_TYPES);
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
      project.notify({
        level: 'warning',
        message: `The project ${external.project} is unknown here, so this blocker does not block yet.`,
        hint: `Run \`sl config set external_projects.${external.project} PATH\`.`,
      });
    }
    setLink(draft, link, true);
    return { subject: `Link ${link.from} ${type} ${link.to}`, value: link };
  });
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
    setLink(draft, link, false);
    if (draft.isEmpty)
      throw new LedgerError(
        'NOT_FOUND',
        `There is no link ${link.from} ${link.type} ${link.to}.`,
        `Run \`sl issue show ${link.from}\` to see its links.`,
      );
    return { subject: `Unlink ${link.from} ${link.type} ${link.to}`, value: link };
  });
}

export function reparentIssues(project: Project, parent: string, children: readonly string[]): Promise<Issue[]> {
  return project.write((draft) => {
    const { id: parentId } = findIssue(draft, parent).issue;
    const moved = findIssues(draft, children).map(
      ({ path, issue }) => putLinked(draft, ISSUES, path, { ...issue, parentId }) as Issue,
    );
    return { subject: `Move ${nameIssues(moved)} under ${parentId}`, value: moved };
  });
}

function setLink(draft: Draft, link: Link, isLinked: boolean): void {
  if (link.type === 'related') setRelated(draft, link, isLinked);
  else if (link.type === 'blocks') setBlocks(draft, link, isLinked);
  else setOneWayLink(draft, link, isLinked);
}

function setRelated(draft: Draft, link: Link, isLinked: boolean): void {
  if (holdsLegacyRelated(draft, link)) upgradeLegacyRelated(draft, link);
  setBothEnds(draft, link, 'related', isLinked);
}

function setBlocks(draft: Draft, link: Link, isLinked: boolean): void {
  const { from, to } = link;
  if (holdsLegacyRelated(draft, link)) {
    // That `blocks` entry means "related", so there is no blocker to remove.
    if (!isLinked) return;
    upgradeLegacyRelated(draft, link);
  }
  if (isLinked) refuseCycle(draft, ISSUES, 'blocked_by', [to, from]);
  setEnd(draft, to, 'blocked_by', from, isLinked);
  setEnd(draft, from, 'blocks', to, isLinked);
}

function setOneWayLink(draft: Draft, { from, type, to }: Link, isLinked: boolean): void {
  const field = type === 'parent' ? 'parentId' : 'discovered_from';
  if (isLinked) refuseCycle(draft, ISSUES, field, [from, to]);
  if (isLinked && type === 'parent') editRecord(draft, ISSUES, from, (record) => withFields(record, { parentId: to }));
  else setEnd(draft, from, field, to, isLinked);
}

/** The Go program stores "A related B" as A.blocks = [B] and B.blocks = [A], with no `blocked_by`. */
function holdsLegacyRelated(draft: Draft, { from, to }: Link): boolean {
  const [first, second] = [from, to].map((id) => draft.find(ISSUES, id)?.row.value as Issue | undefined);
  return first !== undefined && isLegacyRelated(first, second);
}

function upgradeLegacyRelated(draft: Draft, link: Link): void {
  setBothEnds(draft, link, 'blocks', false);
  setBothEnds(draft, link, 'related', true);
}

function setBothEnds(draft: Draft, { from, to }: Link, field: string, isLinked: boolean): void {
  setEnd(draft, from, field, to, isLinked);
  setEnd(draft, to, field, from, isLinked);
}

function setEnd(draft: Draft, id: string, field: string, other: string, isLinked: boolean): void {
  editRecord(draft, ISSUES, id, (record) => withLink(record, field, other, isLinked));
}
