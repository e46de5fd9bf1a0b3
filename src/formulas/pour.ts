// A formula is a workflow in a file. Pouring finds it (catalog.ts), works out its steps (compose.ts) and makes issues.
import { withFields } from '../../merge/codec/json.js';
import { Draft } from '../../sync/records/draft.js';
import { buildIssue } from '../issues/write/create.js';
import { inGoOrder } from '../issues/rules/fields.js';
import { findIssue } from '../issues/query/find.js';
import { mirrorLinks } from '../../sync/records/links/other-halves.js';
import { type Issue, ISSUE_TYPES } from '../model/issue-types.js';
import { branchSpec, fitTitle, requireSpec } from '../issues/rules/values.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { atPlace } from '../text/records-input.js';
import { Catalog } from './catalog.js';
import { compose, type Workflow } from './compose.js';
import type { Step } from './steps.js';
import type { PourOptions, PourResult } from './types.js';
import { missingVariables } from './variables.js';

/** A dry run stores nothing, so it can do without a spec. */
const PREVIEW_SPEC = '000-preview';

/** Makes an epic and its linked steps in one commit. */
export async function pour(
  project: Project,
  name: string,
  { vars = {}, aspects = [], spec: givenSpec, dryRun = false }: PourOptions = {},
): Promise<PourResult> {
  const catalog = new Catalog(project);
  const formula = catalog.get(name);
  const workflow = compose(formula, new Map(Object.entries(vars)), aspects, catalog.get);
  const spec = requireSpec(project, dryRun ? (givenSpec ?? branchSpec(project) ?? PREVIEW_SPEC) : givenSpec);
  if (workflow.missing.size > 0 && !dryRun) throw missingVariables(formula.name, workflow.missing);
  notifyOfGaps(project, formula.name, workflow);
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

function notifyOfGaps({ inform, warn }: Project, name: string, { unusedKeys, missing }: Workflow): void {
  if (unusedKeys.length > 0) warn(`The formula ${name} has keys that have no effect here: ${unusedKeys.join(', ')}.`);
  if (missing.size > 0) {
    const flags = [...missing.keys()].map((variable) => `--var ${variable}=VALUE`);
    inform(`To pour it, add ${flags.join(' ')}.`);
  }
}

function createIssues(
  project: Project,
  draft: Draft,
  spec: string,
  name: string,
  workflow: Workflow,
): Omit<PourResult, 'dry_run'> {
  const put = (issue: Issue): Issue => {
    draft.put(ISSUES, project.layout.issuesPath(spec), inGoOrder(issue));
    return issue;
  };
  const epic = put({
    ...buildIssue(project, draft, spec, {
      title: fitTitle(workflow.title),
      description: workflow.description,
      type: 'epic',
    }),
    formula: { name },
  });
  const parents = new Set(workflow.steps.map(({ parent }) => parent));
  const issues = new Map<string | undefined, Issue>();
  for (const step of workflow.steps) {
    const position = { spec, parent: (issues.get(step.parent) ?? epic).id, hasChildren: parents.has(step.id) };
    issues.set(step.id, put(atPlace(step.place, () => stepIssue(project, draft, name, step, position))));
  }
  for (const { id, needs } of workflow.steps) {
    const issue = issues.get(id);
    if (issue && needs.length > 0)
      put({ ...issue, blocked_by: [...new Set(needs.flatMap((other) => issues.get(other)?.id ?? []))] });
  }
  const ids = [...issues.values()].map(({ id }) => id);
  mirrorLinks(draft, ISSUES, ids);
  return { epic: inGoOrder(epic), steps: ids.map((id) => findIssue(draft, id).issue) };
}

function stepIssue(
  project: Project,
  draft: Draft,
  name: string,
  step: Step,
  { spec, parent, hasChildren }: { spec: string; parent: string; hasChildren: boolean },
): Issue {
  const { description, priority, labels, assignee, notes, type } = step;
  const title = fitTitle(step.title);
  const isCut = title !== step.title.trim();
  const issueType = ISSUE_TYPES.find((known) => known === type);
  const issue = buildIssue(project, draft, spec, {
    title,
    description: isCut ? [step.title, description].filter(Boolean).join('\n\n') : description,
    priority,
    labels,
    assignee,
    notes,
    acceptanceCriteria: step.acceptance_criteria,
    type: hasChildren ? 'epic' : (issueType ?? 'task'),
    parent,
  });
  const gate = step.gate ?? (type === 'gate' ? { type: 'human' } : undefined);
  const isForeignType = type && !issueType && type !== 'human' && type !== 'gate';
  return withFields(issue, {
    formula: isForeignType ? { name, step: step.id, type } : { name, step: step.id },
    step_type: type === 'human' ? type : gate && 'gate',
    gate,
  });
}
