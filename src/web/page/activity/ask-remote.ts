import type { InputOf, ResultOf } from '../../../api/call.js';
import type { Reply } from '../../protocol.js';
import { ask } from '../data/client.js';

const waiting = new Map<string, Promise<unknown>>();

/** A browser has six connections to the server. Asking a silent remote again and again must not use them up. */
export function askRemote<Name extends 'branches.list' | 'branches.review'>(
  name: Name,
  input: InputOf<Name>,
): Promise<Reply<ResultOf<Name>>> {
  const key = JSON.stringify([name, input]);
  const send = (): Promise<unknown> => ask(name, input).finally(() => waiting.delete(key));
  // Another question waits for its turn here, where that takes no connection.
  const reply = waiting.get(key) ?? Promise.all(waiting.values()).then(send);
  waiting.set(key, reply);
  return reply as Promise<Reply<ResultOf<Name>>>;
}
