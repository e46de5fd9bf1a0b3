// The library's methods, made from the table of operations.
import type { Method } from './operation.js';
import { type InputOf, type OperationName, OPERATIONS, type ResultOf } from './table.js';
import type { Run } from './transaction.js';

type Arguments<Input, Args extends Method> = {
  -readonly [At in keyof Args]?: Args[At] extends keyof Input ? Input[Args[At]] : Partial<Input>;
};

type MethodOf<Name extends OperationName> = (typeof OPERATIONS)[Name]['method'] extends infer Args extends Method
  ? (...args: Arguments<InputOf<Name>, Args>) => Promise<ResultOf<Name>>
  : undefined;

type Group<Prefix extends string> = {
  [Name in OperationName as Name extends `${Prefix}${infer Own}` ? Own : never]: MethodOf<Name>;
};

/** With the prefix `issues.`, the operation `issues.get` is the method `get`. The compiler checks its signature. */
export function methodsOf<const Prefix extends string>(prefix: Prefix, run: Run): Group<Prefix> {
  const methods = Object.entries(OPERATIONS).flatMap(([name, { method }]) => {
    const own = name.slice(prefix.length);
    if (!method || !name.startsWith(prefix) || own.includes('.')) return [];
    return [[own, (...args: unknown[]) => run(name as OperationName, toInput(method, args) as never)]];
  });
  return Object.fromEntries(methods) as Group<Prefix>;
}

function toInput(method: Method, args: readonly unknown[]): object {
  const objects = args.filter((_, at) => method[at] === '...').flatMap((object) => Object.entries(object ?? {}));
  return Object.fromEntries([...objects, ...method.flatMap((name, at) => (name === '...' ? [] : [[name, args[at]]]))]);
}
