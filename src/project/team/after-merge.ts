// What a sync closes: work whose code has landed, and parents whose last children were closed in different clones.
import { joinLines } from '../../../merge/codec/decode.js';
import { Row } from '../../../merge/codec/row.js';
import type { Draft, Written } from '../../../sync/records/draft.js';
import type { Extractor } from '../../../sync/records/extracts.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { submissionOf } from '../../model/team.js';
import type { Project } from '../project.js';
import { issuesHolding, withLineEnd } from './issue-lines.js';
import { isOpenChild, isWaitingForChildren } from './parents.js';

const SUBMITTED = '"submission"';
const FOLLOWS_CHILDREN = '"closes_with_children"';
const PENDING: Extractor = { name: 'pending1', extract: pendingLines };

/** The issues in review, and those that follow their children and have no open one in their own file. */
export function pendingIssues(tree: Tree): Issue[] {
  const extracts = [...tree.scan(ISSUES).extracts(PENDING)];
  return extracts.flatMap(({ bytes }) => (bytes.length === 0 ? [] : issuesHolding(bytes, '{')));
}

export async function findClosings(
  project: Project,
  tree: Tree,
): Promise<((draft: Draft) => Written<void>) | undefined> {
  const pending = project.store.isMain ? pendingIssues(tree) : [];
  if (pending.length === 0) return undefined;
  return (await import('./close-finished.js')).planClosings(project, tree, pending);
}

function pendingLines(file: Buffer): Buffer {
  if (!file.includes(SUBMITTED) && !file.includes(FOLLOWS_CHILDREN)) return Buffer.alloc(0);
  const bytes = withLineEnd(file);
  const isFinished = (issue: Issue): boolean =>
    isWaitingForChildren(issue) && !issuesHolding(bytes, issue.id).some((other) => isOpenChild(other, issue.id));
  const issues = [
    ...issuesHolding(bytes, SUBMITTED).filter(submissionOf),
    ...issuesHolding(bytes, FOLLOWS_CHILDREN).filter(isFinished),
  ];
  return joinLines(issues.map((issue) => Row.of(issue).bytes));
}
