// A formula is a workflow in a file. Pouring finds it (catalog.ts), works out its steps (compose.ts) and makes issues.
import { withFields } from '../../merge/codec/json.js';
import { Draft } from '../../sync/records/draft.js';
import { buildIssue } from '../issues/create.js';
import { inGoOrder } from '../issues/fields.js';
import { findIssue } from '../issues/find.js';
import { mirrorLinks } from '../../sync/records/other-halves.js';
import type { Issue } from '../model/issue-types.js';
import { fitTitle, requireSpec } from '../issues/values.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { atPlace } from '../text/records-input.js';
import { Catalog } from './catalog.js';
import { compose, type Workflow } from './compose.js';
import type { Step } from './steps.js';
import type { PourOptions, PourResult } from './types.js';

/** Makes an epic and its linked steps in one commit. */
export async function pour(
  project: Project,
  name: string,
  { vars = {}, aspects = [], spec: givenSpec, dryRun = false }: PourOptions = {},
): Promise<PourResult> {
  const catalog = new Catalog(project);
  const formula = catalog.get(name);
  const workflow = compose(formula, new Map(Object.entries(vars)), aspects, catalog.get);
  const spec = requireSpec(project, givenSpec);
  const create = (draft: Draft): PourResult => ({
    dry_run: dryRun,
    ...createIssues(project, draft, spec, formula.name, workflow),
  });
  if (dryRun) return create(new Draft(await project.read()));
  return project.write((draft) => {
    const value = create(draft);
    return { subject: `Pour ${formula.name} as ${value.epic.id} with ${value.steps.length} steps`, value };
  });
}

function createIssues(
  { layout }: Project,
  draft: Draft,
  spec: string,
  name: string,
  workflow: Workflow,
): Omit<PourResult, 'dry_run'> {
  const put = (issue: Issue): Issue => {
    draft.put(ISSUES, layout.issuesPath(spec), inGoOrder(issue));
    return issue;
  };
  const epic = put({
    ...buildIssue(draft, spec, { title: fitTitle(workflow.title), description: workflow.description, type: 'epic' }),
    formula: { name },
  });
  const issues = new Map(
    workflow.steps.map((step) => [step.id, put(atPlace(step.place, () => stepIssue(draft, spec, name, epic, step)))]),
  );
  for (const { id, needs } of workflow.steps) {
    const issue = issues.get(id);
    if (issue && needs.length > 0)
      put({ ...issue, blocked_by: [...new Set(needs.flatMap((other) => issues.get(other)?.id ?? []))] });
  }
  const ids = [...issues.values()].map(({ id }) => id);
  mirrorLinks(draft, ISSUES, ids);
  return { epic: inGoOrder(epic), steps: ids.map((id) => findIssue(draft, id).issue) };
}

function stepIssue(draft: Draft, spec: string, name: string, epic: Issue, step: Step): Issue {
  const { title, description, priority, labels, assignee, type } = step;
  const issueType = type === 'bug' || type === 'feature' ? type : 'task';
  const issue = buildIssue(draft, spec, {
    title,
    description,
    priority,
    labels,
    assignee,
    acceptanceCriteria: step.acceptance_criteria,
    type: issueType,
    parent: epic.id,
  });
  const gate = step.gate ?? (type === 'gate' ? { type: 'human' } : undefined);
  return withFields(issue, {
    formula: { name, step: step.id },
    step_type: type === 'human' ? type : gate && 'gate',
    gate,
  });
}
