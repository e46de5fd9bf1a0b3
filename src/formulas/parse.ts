import { basename } from 'node:path';
import { parse as parseToml, TomlError } from 'smol-toml';
import * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';
import { isNestedTooDeep, NESTED_TOO_DEEP } from '../../merge/codec/limits.js';
import { LedgerError, messageOf } from '../../merge/error.js';
import { decodeInput, type Input } from '../text/input.js';
import { lineOfSyntaxError } from '../text/records-input.js';

const scalar = z.pipe(z.union([z.string(), z.number(), z.boolean()]), z.transform(String));
const text = z.optional(z.string());
const texts = z.optional(z.array(z.string()));
const values = z.optional(z.record(z.string(), scalar));

const variableSchema = z.strictObject({
  description: text,
  required: z.optional(z.boolean()),
  default: z.optional(scalar),
  pattern: text,
  enum: z.optional(z.array(scalar)),
  type: text,
});
const stepSchema = z.strictObject({
  id: z.optional(z.string().check(z.minLength(1), z.maxLength(200))),
  title: z.string(),
  description: text,
  acceptance_criteria: text,
  type: z.optional(z.enum(['task', 'human', 'gate', 'bug', 'feature'])),
  priority: z.optional(scalar),
  labels: texts,
  assignee: text,
  needs: texts,
  depends_on: texts,
  gate: z.optional(z.strictObject({ type: text, approvers: texts, id: text, timeout: text })),
  expand: text,
  expand_vars: values,
});
const formulaSchema = z.strictObject({
  formula: text,
  title: text,
  description: text,
  version: z.optional(scalar),
  phase: text,
  type: z._default(z.enum(['workflow', 'expansion', 'aspect']), 'workflow'),
  vars: z._default(
    z.record(
      z.string(),
      z.union([
        variableSchema,
        z.pipe(
          scalar,
          z.transform((value): Variable => ({ default: value })),
        ),
      ]),
    ),
    {},
  ),
  steps: z._default(z.array(stepSchema), []),
  template: z._default(z.array(stepSchema), []),
  advice: z._default(
    z.array(
      z.strictObject({
        target: z.string().check(z.minLength(1), z.maxLength(200)),
        before: z.optional(stepSchema),
        after: z.optional(stepSchema),
      }),
    ),
    [],
  ),
  compose: z.optional(
    z.strictObject({
      aspects: texts,
      expand: z.optional(z.array(z.strictObject({ target: z.string(), with: z.string(), vars: values }))),
      map: z.optional(
        z.array(
          z.strictObject({
            select: z.string().check(z.minLength(1), z.maxLength(200)),
            with: z.string(),
            vars: values,
          }),
        ),
      ),
    }),
  ),
});

export type Variable = z.infer<typeof variableSchema>;
export type StepDefinition = z.infer<typeof stepSchema>;
export type Formula = z.infer<typeof formulaSchema> & { name: string; source: string };

export const FORMULA_FILE = /(?:\.formula)?\.(?:toml|json)$/i;

/** A key that is not known is an error: ignoring a misspelt `needs` would pour the wrong work. */
export function parseFormula(input: Input): Formula {
  return checkFormula(input.name, parseSyntax(input.name, decodeInput(input)));
}

export function checkFormula(source: string, value: unknown): Formula {
  const result = formulaSchema.safeParse(value, { error: english().localeError });
  if (result.success)
    return { ...result.data, name: result.data.formula || basename(source).replace(FORMULA_FILE, ''), source };
  const [issue] = result.error.issues;
  const [cause = issue] = issue?.code === 'invalid_union' ? (issue.errors[0] ?? []) : [];
  const path = [...(issue?.path ?? []), ...(cause === issue ? [] : (cause?.path ?? []))];
  throw badFormula(
    placeIn(
      source,
      path
        .map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`))
        .join('')
        .replace(/^\./, ''),
    ),
    cause?.message ?? 'not a formula',
  );
}

export function placeIn(source: string, path: string): string {
  return path === '' ? source : `${source}, ${path}`;
}

export function badFormula(place: string, cause: string, hint = 'Mend the formula. Nothing was written.'): LedgerError {
  return new LedgerError('BAD_FORMULA', `${place}: ${cause}.`, hint);
}

function parseSyntax(name: string, content: string): unknown {
  const isJson = name.toLowerCase().endsWith('.json');
  if (isJson && isNestedTooDeep(content)) throw badFormula(name, NESTED_TOO_DEEP);
  try {
    return isJson ? JSON.parse(content) : parseToml(content, { maxDepth: 100 });
  } catch (error) {
    const line = error instanceof TomlError ? `:${error.line}` : lineOfSyntaxError(content, error);
    throw badFormula(
      name + line,
      isJson ? `not valid JSON (${messageOf(error)})` : (messageOf(error).split('\n')[0] ?? ''),
    );
  }
}
