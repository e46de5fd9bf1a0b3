import type { StepDefinition, Variable } from '../../../../formulas/parse.js';
import { defineCommand } from '../../../command.js';
import { style } from '../../../terminal/style.js';
import { escapeBlock, escapeLine, lines } from '../../../terminal/text.js';
import { section } from '../../../views/records.js';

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
        section('Steps', outline([...formula.steps, ...formula.template]), (line) => line),
        section('Advice', formula.advice, ({ target, before, after, around }) =>
          escapeLine(
            [
              target,
              ...describeSide('before', before, around?.before),
              ...describeSide('after', after, around?.after),
            ].join('  '),
          ),
        ),
        section('Keys that have no effect here', formula.unused_keys, escapeLine),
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

function describeSide(side: string, single: StepDefinition | undefined, around: StepDefinition[] = []): string[] {
  return (single ? [single, ...around] : around).map(({ id, title }) => `${side}: ${title ?? id}`);
}

function outline(steps: StepDefinition[]): string[] {
  return steps.flatMap((step) => {
    const inner = outline([...(step.children ?? []), ...(step.loop?.body ?? [])]);
    return [describeStep(step), ...inner.map((line) => `  ${line}`)];
  });
}

function describeStep({
  id,
  title,
  type,
  gate,
  needs = [],
  depends_on: dependsOn = [],
  expand,
  condition,
  loop,
}: StepDefinition): string {
  const after = [...needs, ...dependsOn].join(', ');
  const notes = [
    type !== 'task' && type,
    gate?.approvers && `approved by ${gate.approvers.join(' or ')}`,
    expand && `expands ${expand}`,
    condition && `if ${condition}`,
    loop?.count && `${loop.count} times`,
    loop?.range && `for ${loop.range}`,
    loop?.until && `until ${loop.until}`,
    after && `needs ${after}`,
  ].filter(Boolean);
  return escapeLine([id, title, notes.length > 0 && `(${notes.join('; ')})`].filter(Boolean).join('  '));
}
