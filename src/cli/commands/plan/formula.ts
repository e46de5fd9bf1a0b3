import type { Advice, StepDefinition, Variable } from '../../../formulas/schema.js';
import { defineCommand } from '../../command.js';
import { renderTable } from '../../terminal/table.js';
import { escapeBlock, escapeLine, lines, style } from '../../terminal/text.js';
import { section } from '../../views/records.js';

export const listCommand = defineCommand({
  summary: "List the formulas: the project's, yours and the built-in ones",
  run: (cli) =>
    cli.report('formulas.list', {}, (formulas) => {
      const rows = formulas.map(({ name, type, description, source }) => [name, type, description, source]);
      return renderTable([{ heading: 'NAME', isFixed: true }, 'TYPE', 'DESCRIPTION', 'SOURCE'], rows);
    }),
});

export const showCommand = defineCommand<[string]>({
  summary: "Show a formula's variables and steps",
  args: [['<name>', 'the formula']],
  run: (cli, [name]) =>
    cli.report('formulas.get', { name }, (formula) =>
      lines(
        `${style.bold(escapeLine(formula.name))}  ${formula.type}, ${escapeLine(formula.source)}`,
        formula.description && escapeBlock(formula.description),
        section('Variables', Object.entries(formula.vars), describeVariable),
        section('Steps', outline([...formula.steps, ...formula.template]), (line) => line),
        section('Advice', formula.advice, describeAdvice),
        section('Keys that have no effect here', formula.unused_keys, escapeLine),
      ),
    ),
});

function describeVariable([name, variable]: [string, Variable]): string {
  const { description, required, default: fallback, enum: choices, pattern } = variable;
  const rules = [
    required && 'required',
    fallback !== undefined && `default ${fallback}`,
    choices && `one of ${choices.join(', ')}`,
    pattern && `matches ${pattern}`,
  ];
  return withNotes([name, description], rules);
}

function describeAdvice({ target, before, after, around }: Advice): string {
  const steps = [...describeSide('before', before, around?.before), ...describeSide('after', after, around?.after)];
  return escapeLine([target, ...steps].join('  '));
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

function describeStep(step: StepDefinition): string {
  const { id, title, type, gate, needs = [], depends_on: dependsOn = [], expand, condition, loop } = step;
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
  ];
  return withNotes([id, title], notes);
}

/** Empty parts and notes are left out. */
function withNotes(parts: (string | undefined)[], notes: unknown[]): string {
  const text = notes.filter(Boolean).join('; ');
  return escapeLine([...parts, text && `(${text})`].filter(Boolean).join('  '));
}
