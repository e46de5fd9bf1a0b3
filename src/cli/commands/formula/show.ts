import type { StepDefinition, Variable } from '../../../api/terms/types.js';
import { defineCommand } from '../../command.js';
import { style } from '../../terminal/style.js';
import { escapeBlock, escapeLine, lines } from '../../terminal/text.js';
import { section } from '../../views/records.js';

export default defineCommand<[string]>({
  summary: "Show a formula's variables and steps",
  args: [['<name>', 'the formula']],
  async run(cli, [name]) {
    const formula = await cli.call('formulas.get', { name });
    const text = (): string =>
      lines(
        `${style.bold(escapeLine(formula.name))}  ${formula.type}, ${escapeLine(formula.source)}`,
        formula.description && escapeBlock(formula.description),
        section('Variables', Object.entries(formula.vars), describeVariable),
        section('Steps', [...formula.steps, ...formula.template], describeStep),
        section('Advice', formula.advice, ({ target, before, after }) =>
          escapeLine(
            [target, before && `before: ${before.title}`, after && `after: ${after.title}`].filter(Boolean).join('  '),
          ),
        ),
      );
    return { json: formula, text };
  },
});

function describeVariable([name, { description, required, default: fallback, enum: choices, pattern }]: [
  string,
  Variable,
]): string {
  const rules = [
    required && 'required',
    fallback !== undefined && `default ${fallback}`,
    choices && `one of ${choices.join(', ')}`,
    pattern && `matches ${pattern}`,
  ].filter(Boolean);
  return escapeLine([name, description, rules.length > 0 && `(${rules.join('; ')})`].filter(Boolean).join('  '));
}

function describeStep({
  id,
  title,
  type,
  gate,
  needs = [],
  depends_on: dependsOn = [],
  expand,
}: StepDefinition): string {
  const after = [...needs, ...dependsOn].join(', ');
  const notes = [
    type !== 'task' && type,
    gate?.approvers && `approved by ${gate.approvers.join(' or ')}`,
    expand && `expands ${expand}`,
    after && `needs ${after}`,
  ].filter(Boolean);
  return escapeLine([id, title, notes.length > 0 && `(${notes.join('; ')})`].filter(Boolean).join('  '));
}
