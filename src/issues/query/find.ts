import { textOf } from '../../../merge/codec/json.js';
import type { Placed } from '../../../merge/table.js';
import type { Draft } from '../../../sync/records/draft.js';
import { findByFormerId } from '../../../sync/records/former-ids.js';
import { pickById } from '../../../sync/records/pick.js';
import { activeTombstone } from '../../../sync/records/tombstones.js';
import type { Tree } from '../../../sync/records/tree.js';
import { ISSUES } from '../../model/layout.js';
import type { Issue } from '../../model/issue-types.js';
import { notFound } from '../../text/errors.js';
import type { LookUp } from '../rules/relations.js';

const MAX_NAMED = 5;

export interface Found extends Placed {
  issue: Issue;
}

/** In any spec, by any unique prefix of its id. */
export function findIssue(source: Tree | Draft, wanted: string): Found {
  const placed =
    source.find(ISSUES, wanted) ??
    findByFormerId(source, ISSUES, wanted) ??
    pickById(
      wanted,
      [...source.rows(ISSUES)].map((other) => ({ id: other.row.id, other })),
    )?.other;
  if (placed) return { ...placed, issue: issueOf(placed) };
  const tombstone = activeTombstone(source, ISSUES, wanted);
  if (tombstone)
    throw notFound(
      `${wanted} was deleted by ${textOf(tombstone.deleted_by)}.`,
      `Run \`sl restore ${wanted}\` to bring it back.`,
    );
  throw notFound(`There is no issue ${wanted}.`, 'Run `sl list --all`, or `sl sync` if a teammate made it.');
}

/** Each once, in the order given. */
export function findIssues(source: Tree | Draft, ids: readonly string[]): Found[] {
  return [...new Map(ids.map((id) => findIssue(source, id)).map((found) => [found.issue.id, found])).values()];
}

export function lookUpIn(tree: Tree | Draft): LookUp {
  return (id) => {
    const placed = tree.find(ISSUES, id);
    return placed && issueOf(placed);
  };
}

export function issueOf({ row }: Placed): Issue {
  return row.value as Issue;
}

export function nameIssues(issues: readonly Issue[]): string {
  const [first] = issues;
  if (first && issues.length === 1) return `${first.id} ${textOf(first.title)}`;
  return issues.length <= MAX_NAMED ? issues.map(({ id }) => id).join(', ') : `${issues.length} issues`;
}

/** In file order. */
export function allIssues(tree: Tree): Issue[] {
  return [...tree.rows(ISSUES)].map(issueOf);
}
