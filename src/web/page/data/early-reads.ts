// The first reads go out as soon as the script starts, so that the server answers while the rest of it loads.
import type { ResultOf } from '../../../api/table.js';
import { FIRST_READS, type PageRead, type Reply } from '../../protocol.js';
import { ask, MODE } from './client.js';

const asked = new Map<string, Promise<Reply<unknown>>>(
  MODE === 'snapshot' ? [] : (['board.version', ...FIRST_READS] as const).map((name) => [name, ask(name, {})]),
);

/** Each is given once. */
export function takeEarlyReply<Name extends PageRead>(name: Name): Promise<Reply<ResultOf<Name>>> | undefined {
  const reply = asked.get(name);
  asked.delete(name);
  return reply as Promise<Reply<ResultOf<Name>>> | undefined;
}
