// The keys that a formula may have. Any others are judged in unused-keys.ts.
import * as z from 'zod/mini';

const scalar = z.pipe(z.union([z.string(), z.number(), z.boolean()]), z.transform(String));
const text = z.optional(z.string());
const name = z.string().check(z.minLength(1), z.maxLength(200));
const texts = z.optional(oneOrMany(z.string()));
const values = z.optional(z.record(z.string(), scalar));
const linesOfText = z.pipe(
  oneOrMany(z.string()),
  z.transform((lines) => lines.join('\n')),
);

export const variableSchema = z.object({
  description: text,
  required: z.optional(z.boolean()),
  default: z.optional(scalar),
  pattern: text,
  enum: z.optional(z.array(scalar)),
  type: text,
});

export const gateSchema = z.object({ type: text, approvers: texts, id: text, timeout: z.optional(scalar) });

const loopFields = z.object({
  count: z.optional(scalar),
  range: text,
  until: text,
  max: z.optional(scalar),
  var: text,
});

const stepFields = z.object({
  id: z.optional(name),
  title: text,
  description: text,
  acceptance_criteria: z.optional(linesOfText),
  acceptance: z.optional(linesOfText),
  notes: text,
  type: text,
  priority: z.optional(scalar),
  labels: texts,
  assignee: text,
  needs: texts,
  depends_on: texts,
  condition: z.optional(scalar),
  gate: z.optional(gateSchema),
  expand: text,
  expand_vars: values,
});

export interface Loop extends z.infer<typeof loopFields> {
  body: StepDefinition[];
}

export interface StepDefinition extends z.infer<typeof stepFields> {
  children?: StepDefinition[];
  loop?: Loop;
  /** Its file and position, once `extends` has put it among the steps of other files. */
  place?: string;
}

const nestedSteps: z.ZodMiniType<StepDefinition[]> = z.lazy(() => z.array(stepSchema));
export const loopSchema = z.extend(loopFields, { body: nestedSteps });
export const stepSchema = z.extend(stepFields, { children: z.optional(nestedSteps), loop: z.optional(loopSchema) });

export const aroundSchema = z.object({
  before: z.optional(oneOrMany(stepSchema)),
  after: z.optional(oneOrMany(stepSchema)),
});
export const adviceSchema = z.object({
  target: name,
  before: z.optional(stepSchema),
  after: z.optional(stepSchema),
  around: z.optional(aroundSchema),
});

export const expandRuleSchema = z.object({ target: z.string(), with: z.string(), vars: values });
export const mapRuleSchema = z.object({ select: name, with: z.string(), vars: values });
export const branchRuleSchema = z.object({ from: z.string(), steps: z.array(z.string()), join: z.string() });
export const composeSchema = z.object({
  aspects: texts,
  expand: z.optional(z.array(expandRuleSchema)),
  map: z.optional(z.array(mapRuleSchema)),
  branch: z.optional(z.array(branchRuleSchema)),
});

export const FORMULA_TYPES = ['workflow', 'expansion', 'aspect'] as const;

const defaultOnly = z.pipe(
  scalar,
  z.transform((value): Variable => ({ default: value })),
);

export const formulaSchema = z.object({
  formula: text,
  title: text,
  description: text,
  version: z.optional(scalar),
  phase: text,
  type: z._default(z.string(), 'workflow'),
  extends: texts,
  vars: z._default(z.record(z.string(), z.union([variableSchema, defaultOnly])), {}),
  steps: z._default(nestedSteps, []),
  template: z._default(nestedSteps, []),
  advice: z._default(z.array(adviceSchema), []),
  compose: z.optional(composeSchema),
});

export type Variable = z.infer<typeof variableSchema>;
export type Advice = z.infer<typeof adviceSchema> & { place?: string };

export interface Formula extends z.infer<typeof formulaSchema> {
  name: string;
  source: string;
  type: (typeof FORMULA_TYPES)[number];
  steps: StepDefinition[];
  advice: Advice[];
  /** What the file says that has no effect here, such as `steps.retry`. */
  unused_keys: string[];
}

/** People write `needs = "build"` for `needs = ["build"]`. */
function oneOrMany<T>(item: z.ZodMiniType<T>): z.ZodMiniType<T[]> {
  return z.pipe(
    z.transform((value: unknown): unknown[] => (Array.isArray(value) ? value : [value])),
    z.array(item),
  );
}
