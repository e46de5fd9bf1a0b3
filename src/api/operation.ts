import type * as z from 'zod/mini';
import type { Settings } from '../config/types.js';
import type { Project } from '../project/project.js';
import type { Kinds } from './kinds.js';
import type { Scope } from '../project/scope.js';

/**
 * What an operation may change. In `realtime` mode, the first two are followed by a sync.
 * - `records`: the ledger, through `project.write` alone, so it can be a step of a batch.
 * - `ledger`: the ledger, in a transaction of its own.
 * - `remote`: it talks to the remote itself.
 * - `files`: settings, hooks or other files.
 */
export type Writes = false | 'records' | 'ledger' | 'remote' | 'files';

export type Fields = z.core.$ZodShape;
type NoFields = Record<string, never>;
type InputFrom<F extends Fields> = z.output<z.ZodMiniObject<F>>;

/** The input's names, in the order of a library method's arguments. `...` is an object with the other names. */
export type Method = readonly string[];

export interface Operation<Input = never, Result = unknown, Args extends Method | undefined = Method | undefined> {
  /** With it, the library has a method of the operation's name. */
  method: Args;
  writes: Writes;
  /** A function, so that zod loads only when an input is checked. */
  input: (is: Kinds) => Fields;
  /** For an operation that only sometimes writes, as a dry run does not. */
  didWrite?(result: Result): boolean;
  /** It imports its code with `import()`, so that a command loads only what it needs. */
  run(scope: Scope, input: Input): Promise<Result>;
}

interface Definition<F extends Fields, Result, Args> {
  method?: Args;
  writes: Writes;
  /** Without it, the operation takes nothing. */
  input?: (is: Kinds) => F;
  didWrite?: (result: Result) => boolean;
}

interface ProjectDefinition<F extends Fields, Result, Args> extends Definition<F, Result, Args> {
  /** Settings that the input chooses for this call, as flags do. */
  settings?: (input: InputFrom<F>) => Partial<Settings>;
  run: (project: Project, input: InputFrom<F>, scope: Scope) => Promise<Result>;
}

/** An operation on the project around the caller's folder. */
export function operation<Result, F extends Fields = NoFields, const Args extends Method | undefined = undefined>(
  definition: ProjectDefinition<F, Result, Args>,
): Operation<InputFrom<F>, Result, NoInfer<Args>> {
  return standalone({
    ...definition,
    run: async (scope, input) => definition.run(await scope.open(definition.settings?.(input)), input, scope),
  });
}

/** The same, for one that changes nothing. */
export function reading<Result, F extends Fields = NoFields, const Args extends Method | undefined = undefined>(
  definition: Omit<ProjectDefinition<F, Result, Args>, 'writes'>,
): Operation<InputFrom<F>, Result, NoInfer<Args>> {
  return operation({ ...definition, writes: false });
}

/** An operation that must also work outside a repository, or with faulty settings. */
export function standalone<Result, F extends Fields = NoFields, const Args extends Method | undefined = undefined>(
  definition: Definition<F, Result, Args> & { run: (scope: Scope, input: InputFrom<F>) => Promise<Result> },
): Operation<InputFrom<F>, Result, NoInfer<Args>> {
  return { input: () => ({}), ...definition } as Operation<InputFrom<F>, Result, Args>;
}
