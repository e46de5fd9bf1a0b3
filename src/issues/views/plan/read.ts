// The plan as front ends ask for it.
import type { Issue } from '../../../model/issue-types.js';
import type { Project } from '../../../project/project.js';
import { withClaimsOnMain } from '../../query/claims-on-main.js';
import { findIssues } from '../../query/find.js';
import { graphOfTree } from '../../query/issue-graph.js';
import { openIssues } from '../../query/select.js';
import { parentOf } from '../../rules/wait-graph.js';
import { progressBelow } from './epics.js';
import { outlookOf } from './outlook.js';
import { planOf } from './steps.js';
import type { EpicReport, Plan } from './types.js';
import { Waits } from './waits.js';

export async function readPlan(project: Project): Promise<Plan> {
  return planOf(await withClaimsOnMain(await openIssues(project)));
}

/** What the page works out from the plan and its cards. */
export async function readEpics(project: Project, ids: readonly string[], asOf?: string): Promise<EpicReport[]> {
  const stored = await openIssues(project, asOf);
  const source = asOf === undefined ? await withClaimsOnMain(stored) : stored;
  const graph = graphOfTree(source.tree);
  const childrenOf = (id: string): Issue[] => graph.childrenOf(id).filter((child) => parentOf(child) === id);
  return findIssues(source.tree, ids).map(({ issue: { id } }) => {
    const progress = progressBelow(id, childrenOf);
    const waits = new Waits(planOf(source, [id, ...progress.left]));
    return { id, progress, outlook: outlookOf(id, progress, waits) };
  });
}
