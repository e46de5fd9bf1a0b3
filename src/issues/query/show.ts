import { stringsOf } from '../../../merge/codec/json.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Tree } from '../../../sync/records/tree.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { findIssue, issueOf } from './find.js';
import type { LookUp } from '../rules/relations.js';
import type { Issue } from '../../model/issue-types.js';

export async function showIssue(project: Project, id: string, { asOf }: { asOf?: string } = {}): Promise<Issue> {
  return findIssue(await project.read(asOf), id).issue;
}

export function lookUpIn(tree: Tree | Draft): LookUp {
  return (id) => {
    const placed = tree.find(ISSUES, id);
    return placed && issueOf(placed);
  };
}

export function childrenInDraft(draft: Draft, id: string): Issue[] {
  return draft
    .rowsMentioning(ISSUES, id)
    .map(issueOf)
    .filter(({ parentId }) => stringsOf(parentId).includes(id));
}
