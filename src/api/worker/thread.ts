// The entry point of a worker thread: it runs the operations that it is sent.
import { parentPort } from 'node:worker_threads';
import { toLedgerError } from '../../../merge/error.js';
import { enterBackground } from '../../../sync/disk/terminal.js';
import { call, type OperationName } from '../call.js';
import { collectIfGrown } from './garbage.js';
import { decode, encode, type Failure, type Reply, type Request } from './messages.js';

const closing = new AbortController();
const running = new Map<number, AbortController>();

enterBackground(closing.signal);
parentPort?.on('message', (request: Request) => {
  if (request.kind === 'abort') running.get(request.id)?.abort();
  else if (request.kind === 'close') closing.abort();
  else void run(request);
});

async function run({ id, name, input, caller, cancelled }: Extract<Request, { kind: 'call' }>): Promise<void> {
  const reply = (kind: Reply['kind'], value: unknown): void =>
    parentPort?.postMessage({ kind, id, json: encode(value) } satisfies Reply, []);
  const stop = new AbortController();
  running.set(id, stop);
  try {
    if (Atomics.load(cancelled, 0) === 1) throw new Error('the call was cancelled before it began');
    const { value } = await call(name as OperationName, decode<never>(input), {
      ...caller,
      signal: stop.signal,
      onNotice: (notice) => reply('notice', notice),
      onProgress: (step) => reply('progress', step),
      onWrite: (write) => reply('write', write),
    });
    reply('value', value);
  } catch (error) {
    const { code, message, hint, details } = toLedgerError(error);
    reply('failure', [code, message, hint, details] satisfies Failure);
  } finally {
    running.delete(id);
    setImmediate(collectIfGrown);
  }
}
