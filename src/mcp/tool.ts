// A tool's arguments are declared once, and give its JSON Schema, its input check and its types.
import type { JsonObject } from '../../merge/types.js';
import type { InputOf, OperationName, ResultOf } from '../api/call.js';
import { checkInput } from '../api/check-input.js';
import type { Kinds } from '../api/kinds.js';
import type { Fields } from '../api/operation.js';
import { invalidField } from '../text/errors.js';
import type { ToolListing } from './protocol.js';

interface Values {
  text: string;
  texts: string[];
  fields: JsonObject;
  flag: boolean;
  count: number;
  priority: string | number;
}

type Argument = readonly [kind: keyof Values, description?: string];
type Arguments = Record<string, Argument>;
type Input<All extends Arguments, Needed extends keyof All> = { [Name in Needed]: Values[All[Name][0]] } & {
  [Name in keyof All]?: Values[All[Name][0]];
};

export type Call = <Name extends OperationName>(name: Name, input: InputOf<Name>) => Promise<ResultOf<Name>>;

interface Definition<All extends Arguments, Needed extends keyof All> {
  description: string;
  /** `adds` never replaces or removes what is stored. */
  effect: 'reads' | 'adds' | 'changes';
  takes: All;
  required?: Needed[];
  run: (call: Call, input: Input<All, Needed>) => Promise<object>;
}

export interface Tool {
  listing: ToolListing;
  run: (given: unknown, callsIn: (cwd: string | undefined) => Call) => Promise<object>;
}

// Some models' APIs refuse a union of types, so a priority is listed as a number, though "P1" works too.
const SCHEMAS = {
  text: { type: 'string' },
  texts: { type: 'array', items: { type: 'string' } },
  fields: { type: 'object' },
  flag: { type: 'boolean' },
  count: { type: 'integer', minimum: 0 },
  priority: { type: 'integer' },
};

const ANNOTATIONS = { reads: { readOnlyHint: true }, adds: { destructiveHint: false }, changes: undefined };

const CWD: Argument = ['text', 'Absolute path of your worktree'];

export function defineTool<const All extends Arguments, Needed extends keyof All & string = never>(
  name: string,
  { description, effect, takes, required, run }: Definition<All, Needed>,
): Tool {
  const all = Object.entries({ ...takes, cwd: CWD });
  const properties = Object.fromEntries(
    all.map(([key, [kind, help]]) => [key, { ...SCHEMAS[kind], ...(help && { description: help }) }]),
  );
  const isRequired = (key: string): boolean => required?.includes(key as Needed) === true;
  const checked = {
    input: (is: Kinds): Fields =>
      Object.fromEntries(all.map(([key, [kind]]) => [key, checkOf(is, kind, isRequired(key))])),
  };
  return {
    listing: {
      name,
      description,
      inputSchema: { type: 'object', properties, required, additionalProperties: false },
      annotations: ANNOTATIONS[effect],
    },
    run(given, callsIn) {
      const { cwd, ...input } = checkInput(name, checked, given) as { cwd?: string; limit?: number };
      checkLimit(input);
      return run(callsIn(cwd), input as Input<All, Needed>);
    },
  };
}

function checkOf(is: Kinds, kind: keyof Values, isRequired: boolean): Fields[string] {
  if (kind === 'flag') return is.optionalFlag;
  if (kind === 'count') return is.optionalCount;
  const check = { text: is.text, texts: is.texts, fields: is.record, priority: is.textOrNumber }[kind];
  return isRequired ? check : is.optional<unknown>(check);
}

function checkLimit({ limit = 0 }: { limit?: number }): void {
  if (!Number.isInteger(limit) || limit < 0)
    throw invalidField('limit', `limit must be a whole number, not ${limit}.`, 'Give 0 for no limit.');
}
