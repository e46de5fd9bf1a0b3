import { isObject } from '../../merge/codec/json.js';
import { placeIn, refuseMisspelling } from './errors.js';
import * as schemas from './schema.js';

interface Table {
  schema: { shape: object };
  /** The keys that hold a further table, or a list of them. */
  inner?: Record<string, Table>;
}

const STEP: Table = { schema: schemas.stepSchema };
STEP.inner = {
  children: STEP,
  gate: { schema: schemas.gateSchema },
  loop: { schema: schemas.loopSchema, inner: { body: STEP } },
};
const SIDES = { before: STEP, after: STEP };
const VARIABLE: Table = { schema: schemas.variableSchema };
const FORMULA: Table = {
  schema: schemas.formulaSchema,
  inner: {
    steps: STEP,
    template: STEP,
    advice: {
      schema: schemas.adviceSchema,
      inner: { ...SIDES, around: { schema: schemas.aroundSchema, inner: SIDES } },
    },
    compose: {
      schema: schemas.composeSchema,
      inner: {
        expand: { schema: schemas.expandRuleSchema },
        map: { schema: schemas.mapRuleSchema },
        branch: { schema: schemas.branchRuleSchema },
      },
    },
  },
};

// These change no issue, so a near miss such as `phases` does no harm.
const INFORMATIVE_KEYS = new Set(['phase', 'version']);

/** The keys that other programs read and we don't, each named once. A near miss of one of ours is an error. */
export function findUnusedKeys(source: string, formula: unknown): string[] {
  const variables = isObject(formula) && isObject(formula.vars) ? Object.entries(formula.vars) : [];
  const paths = [
    ...unusedIn(source, formula, FORMULA, ''),
    ...variables.flatMap(([name, variable]) => unusedIn(source, variable, VARIABLE, `vars.${name}`)),
  ];
  return [...new Set(paths.map((path) => path.replace(/\[\d+\]/g, '')))];
}

function unusedIn(source: string, value: unknown, table: Table, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => unusedIn(source, item, table, `${path}[${index}]`));
  if (!isObject(value)) return [];
  const known = Object.keys(table.schema.shape);
  const effective = known.filter((key) => !INFORMATIVE_KEYS.has(key));
  return Object.entries(value).flatMap(([key, content]) => {
    const keyPath = path === '' ? key : `${path}.${key}`;
    refuseMisspelling(placeIn(source, path), 'key', key, effective);
    if (!known.includes(key)) return keyPath;
    const inner = table.inner?.[key];
    return inner ? unusedIn(source, content, inner, keyPath) : [];
  });
}
