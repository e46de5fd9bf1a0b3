import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { normalizeText } from '../../../merge/codec/decode.js';
import { editedFields } from '../../../merge/equality.js';
import { LedgerError } from '../../../merge/error.js';
import { groupBy } from '../../../merge/multimap.js';
import { Draft } from '../../../sync/records/draft.js';
import { branchSpec, requireSpec } from '../../issues/rules/values.js';
import type { Issue } from '../../model/issue-types.js';
import { SPEC_NAME } from '../../model/spec-name.js';
import type { Project } from '../../project/project.js';
import { invalidField } from '../../text/errors.js';
import type { Problem } from './entry.js';
import { readPlan, tasksOf } from './read-plan.js';
import type { PlanOptions, PlanResult } from './types.js';
import { writePlan, type WrittenPlan } from './write-plan.js';

/** One commit, or none if the ledger has all that the plan says. */
export async function importPlan(
  project: Project,
  { text, name: path, dryRun, skipExisting, ...options }: PlanOptions & { text: string },
): Promise<PlanResult> {
  const name = path ?? 'plan';
  const folder = basename(dirname(resolve(project.cwd, name)));
  const spec = chooseSpec(project, options.spec, folder);
  const { epic, problems } = readPlan(normalizeText(Buffer.from(text)).toString(), spec);
  if (epic.children.length === 0) {
    report(project, name, problems);
    const hint = 'Write each as "- [ ] T001 Text", outside code blocks and comments. Nothing was written.';
    throw new LedgerError('BAD_LINE', `${path ?? 'The plan'} has no tasks.`, hint);
  }
  const file = path === undefined ? undefined : pathInCheckout(project, path);
  const run = (draft: Draft): WrittenPlan =>
    writePlan(draft, epic, { spec, path: project.layout.issuesPath(spec), file }, skipExisting);
  const written = dryRun
    ? run(new Draft(await project.read()))
    : await project.write((draft) => {
        const value = run(draft);
        const { created, updated } = count(value);
        return { subject: `Import the plan of ${spec}: ${created} created, ${updated} updated`, value };
      });

  const { left } = written;
  const reported = report(project, name, [...problems, ...written.problems]);
  warnOfLeft(project, left);
  noticeClosedParents(project, written);
  return {
    ...count(written),
    spec,
    epic: written.epicId,
    phases: epic.children.filter(({ type }) => type === 'feature').length,
    tasks: tasksOf(epic).length,
    left_plan: left.map(({ id }) => id),
    problems: reported.map(({ lines, message }) => ({ lines, message })),
    ...(dryRun && { dry_run: true }),
  };
}

/** The same in each clone. Of a file elsewhere only the folder counts, so that no path of this machine is stored. */
function pathInCheckout({ repo, cwd }: Project, path: string): string {
  const steps = relative(repo.root, resolve(cwd, path)).split(sep);
  return (steps[0] === '..' || isAbsolute(steps.join(sep)) ? steps.slice(-2) : steps).join('/');
}

function chooseSpec(project: Project, given: string | undefined, folder: string): string {
  const spec = given ?? (SPEC_NAME.test(folder) ? folder : branchSpec(project));
  if (spec !== undefined) return requireSpec(project, spec);
  const message = `A plan's spec is its folder, but "${folder}" is not a spec's name.`;
  throw invalidField('spec', message, 'Add --spec with a name such as 010-login. Nothing was written.');
}

function count({ issues }: WrittenPlan): Pick<PlanResult, 'created' | 'updated' | 'skipped' | 'closed'> {
  const created = issues.filter(({ before }) => !before).length;
  const updated = issues.filter(({ before, after }) => before && editedFields(before, after).length > 0).length;
  const closed = issues.filter(
    ({ entry, before, after }) => entry.type === 'task' && after.status === 'closed' && before?.status !== 'closed',
  ).length;
  return { created, updated, skipped: issues.length - created - updated, closed };
}

/** One notice for each kind of problem, with all its lines. */
function report({ warn, inform }: Project, name: string, problems: readonly Problem[]): Problem[] {
  const merged = [...groupBy(problems, ({ message }) => message).values()]
    .flatMap((alike) => {
      const lines = [...new Set(alike.flatMap((problem) => problem.lines))].toSorted((first, second) => first - second);
      return alike.slice(0, 1).map((problem) => ({ ...problem, lines }));
    })
    .toSorted((first, second) => (first.lines[0] ?? 0) - (second.lines[0] ?? 0));
  for (const { lines, message, hint, isMinor } of merged)
    (isMinor ? inform : warn)(`${name}:${lines.join(', ')}: ${message}.`, hint);
  return merged;
}

function warnOfLeft({ warn }: Project, left: readonly Issue[]): void {
  if (left.length === 0) return;
  const rows = left.map(({ id, external_ref: key, title }) => `\n  ${[id, key, title].filter(Boolean).join('  ')}`);
  const hint = `If they are not needed, run \`sl close ${left.map(({ id }) => id).join(' ')}\`.`;
  warn(`These have left the plan, and stay open:${rows.join('')}`, hint);
}

function noticeClosedParents({ inform }: Project, { issues }: WrittenPlan): void {
  const gained = new Set(
    issues.flatMap(({ before, after }) =>
      before?.parentId === after.parentId || after.status === 'closed' ? [] : after.parentId,
    ),
  );
  for (const { after } of issues)
    if (after.status === 'closed' && gained.has(after.id))
      inform(
        `${after.id} "${after.title}" is closed, but has gained open work. What follows it waits for that work.`,
        `To show it as open, run \`sl reopen ${after.id}\`.`,
      );
}
