import { isObject, textOf } from '../../../../merge/codec/json.js';
import type { PourResult } from '../../../formulas/types.js';
import type { Issue } from '../../../model/issue-types.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { parsePairs } from '../../options.js';
import { askForVariables } from '../../terminal/prompt.js';
import { counted, lines } from '../../terminal/text.js';
import { drawTree } from '../../views/issue-tree.js';

export default defineCommand<[string], { var?: string[]; aspect?: string[]; spec?: string; dryRun?: boolean }>({
  summary: 'Make an epic and its linked steps from a formula, in one commit',
  args: [['<name>', 'the formula']],
  options: [
    ['--var <name=value>', "a variable's value", 'list'],
    ['--aspect <name>', 'an aspect to weave in', 'list'],
    ['--spec <name>', 'the spec (default: the branch, if named like 010-login)'],
    ['--dry-run', 'draw the tree, and write nothing'],
  ],
  examples: ['sl pour release --spec 020-release --var version=1.4.0'],
  async run(cli, [name], { var: pairs, aspect, ...options }) {
    // An answer can bring in steps with further variables, so it may take several turns.
    const pour = async (vars: Record<string, string>): Promise<PourResult> => {
      try {
        return await cli.call('formulas.pour', { ...options, name, vars, aspects: aspect });
      } catch (error) {
        return pour({ ...vars, ...(await askForVariables(cli, error)) });
      }
    };
    const result = await pour(parsePairs('--var', pairs));
    const { epic, steps, dry_run: isDryRun } = result;
    // A dry run's ids are not the ones that pouring will give, so it shows the steps' names.
    const names = new Map(
      [epic, ...steps].map(({ id, formula }) => [
        id,
        isDryRun && isObject(formula) ? textOf(formula.step ?? formula.name) : id,
      ]),
    );
    const withNeeds = (issue: Issue): Issue =>
      issue.blocked_by
        ? { ...issue, title: `${issue.title}  ← ${issue.blocked_by.map((id) => names.get(id)).join(', ')}` }
        : issue;
    const text = (): string =>
      lines(
        drawTree([epic, ...steps.map(withNeeds)], { field: 'parentId', label: ({ id }) => names.get(id) ?? id }),
        isDryRun
          ? 'This was a dry run: nothing was written.'
          : named(
              `Poured ${counted(steps.length, 'step')}. \`sl ready --spec ${epic.spec_context}\` shows where to start.`,
            ),
      );
    return { json: result, text };
  },
});
