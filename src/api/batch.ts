import { isObject, textOf } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import type { JsonObject } from '../../merge/types.js';
import { invalid } from '../text/errors.js';
import { checkInput } from './check-input.js';
import type { BatchStep } from './library-types.js';
import type { Operation } from './operation.js';
import { Scope } from '../project/scope.js';

type Operations = Readonly<Record<string, Operation>>;
type NamedResults = Map<string, unknown>;

/** Runs writes in order, as one commit or not at all, and gives the result of each. */
export async function runBatch(scope: Scope, operations: Operations, steps: readonly BatchStep[]): Promise<unknown[]> {
  const project = await scope.open();
  return project.inOneCommit(async (inner) => {
    const stepScope = new Scope(scope.context, inner);
    const results: unknown[] = [];
    const named: NamedResults = new Map();
    for (const [index, step] of steps.entries()) {
      try {
        results.push(await runStep(stepScope, operations, step, named));
      } catch (error) {
        throw blameStep(error, index);
      }
    }
    return results;
  });
}

async function runStep(scope: Scope, operations: Operations, step: BatchStep, named: NamedResults): Promise<unknown> {
  const operation = operations[step.operation];
  if (operation?.writes !== 'records') {
    const allowed = Object.keys(operations).filter((name) => operations[name]?.writes === 'records');
    throw invalid(`${step.operation} can't be a step of a batch.`, `Use one of: ${allowed.join(', ')}.`);
  }
  if (step.name !== undefined && named.has(step.name)) throw invalid(`Two steps have the name "${step.name}".`);
  const input = checkInput(step.operation, operation, withIds(step.input, named));
  const result = await operation.run(scope, input as never);
  if (step.name !== undefined) named.set(step.name, result);
  return result;
}

/** Replaces each `{ $idOf: 'epic' }` with the id that the step of that name gave. */
function withIds(value: unknown, named: NamedResults): unknown {
  if (Array.isArray(value)) return value.map((item) => withIds(item, named));
  if (!isObject(value) || value instanceof Date) return value;
  if (Object.hasOwn(value, '$idOf')) return idOf(textOf(value.$idOf), named);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withIds(item, named)]));
}

function idOf(name: string, named: NamedResults): string {
  if (!named.has(name)) throw invalid(`No earlier step has the name "${name}".`);
  const id = soleRecord(named.get(name))?.id;
  if (typeof id !== 'string') throw invalid(`The step "${name}" did not give exactly one record, so it has no id.`);
  return id;
}

/** A result is a record or a list of them, or holds one as its `issue` or, after a pour, its `epic`. */
function soleRecord(result: unknown): JsonObject | undefined {
  if (Array.isArray(result)) return result.length === 1 ? soleRecord(result[0]) : undefined;
  if (!isObject(result)) return undefined;
  return 'id' in result ? result : soleRecord(result.issue ?? result.epic);
}

function blameStep(error: unknown, index: number): unknown {
  if (!(error instanceof LedgerError)) return error;
  const message = `Step ${index + 1} failed, so no step was written. ${error.message}`;
  return new LedgerError(error.code, message, error.hint, { ...error.details, step: index + 1 });
}
