import { basename } from 'node:path';
import { parse as parseToml, TomlError } from 'smol-toml';
import type * as z from 'zod/mini';
import english from 'zod/v4/locales/en.js';
import { isNestedTooDeep, NESTED_TOO_DEEP } from '../../merge/codec/limits.js';
import { type LedgerError, messageOf } from '../../merge/error.js';
import { decodeInput, type Input } from '../text/input.js';
import { lineOfSyntaxError } from '../text/records-input.js';
import { convoyAsWorkflow } from './convoy.js';
import { badFormula, placeIn, refuseMisspelling } from './errors.js';
import { type Formula, FORMULA_TYPES, formulaSchema } from './schema.js';
import { findUnusedKeys } from './unused-keys.js';

export const FORMULA_FILE = /(?:\.formula)?\.(?:toml|json)$/i;

const MAX_NESTING = 100;

export function parseFormula(input: Input): Formula {
  return checkFormula(input.name, convoyAsWorkflow(parseSyntax(input.name, decodeInput(input))));
}

export function checkFormula(source: string, value: unknown): Formula {
  if (isDeeperThan(MAX_NESTING, value)) throw badFormula(source, NESTED_TOO_DEEP);
  const unusedKeys = findUnusedKeys(source, value);
  const result = formulaSchema.safeParse(value, { error: english().localeError });
  if (!result.success) throw schemaError(source, result.error.issues);
  const { data } = result;
  refuseMisspelling(source, 'type', data.type, FORMULA_TYPES);
  const type = FORMULA_TYPES.find((known) => known === data.type);
  return {
    ...data,
    type: type ?? 'workflow',
    name: data.formula?.trim() || basename(source).replace(FORMULA_FILE, ''),
    source,
    unused_keys: type ? unusedKeys : [`type = "${data.type}"`, ...unusedKeys],
  };
}

function schemaError(source: string, [issue]: z.core.$ZodIssue[]): LedgerError {
  const [cause = issue] = issue?.code === 'invalid_union' ? (issue.errors[0] ?? []) : [];
  const path = [...(issue?.path ?? []), ...(cause === issue ? [] : (cause?.path ?? []))]
    .map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`))
    .join('')
    .replace(/^\./, '');
  return badFormula(placeIn(source, path), cause?.message ?? 'not a formula');
}

/** The TOML parser limits inline tables, but not headers such as `[[steps.children.children]]`. */
function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}

function parseSyntax(name: string, content: string): unknown {
  const isJson = name.toLowerCase().endsWith('.json');
  if (isJson && isNestedTooDeep(content)) throw badFormula(name, NESTED_TOO_DEEP);
  try {
    return isJson ? JSON.parse(content, withoutNulls) : parseToml(content, { maxDepth: MAX_NESTING });
  } catch (error) {
    const line = error instanceof TomlError ? `:${error.line}` : lineOfSyntaxError(content, error);
    throw badFormula(
      name + line,
      isJson ? `not valid JSON (${messageOf(error)})` : (messageOf(error).split('\n')[0] ?? ''),
    );
  }
}

/** Programs write `null` for a key that is not set. */
function withoutNulls(_key: string, value: unknown): unknown {
  return value ?? undefined;
}
