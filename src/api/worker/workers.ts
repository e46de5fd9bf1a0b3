// Operations in worker threads, for front ends that stay running. Local git and waiting for a lock are synchronous, so
// on the main thread they would freeze everything.
import { findOperation, type InputOf, type OperationName, type ResultOf } from '../table.js';
import { decode } from './messages.js';
import { type WorkerContext, WorkerThread } from './worker-thread.js';

export type { WorkerContext } from './worker-thread.js';

const WRITER_IDLE_MS = 10_000;

/** Reads have a thread of their own, so that they never wait behind a write or a sync. */
export class Workers {
  readonly #reader = new WorkerThread();
  readonly #writer = new WorkerThread(WRITER_IDLE_MS);

  /** Notices come through the context's `onNotice`. */
  async call<Name extends OperationName>(
    name: Name,
    input: InputOf<Name>,
    context: WorkerContext,
  ): Promise<ResultOf<Name>> {
    return decode(await this.callForJson(name, input, context));
  }

  /** Gives the result as JSON text, for a caller that only passes it on. */
  callForJson(name: OperationName, input: unknown, context: WorkerContext): Promise<string> {
    const thread = findOperation(name)?.writes === false ? this.#reader : this.#writer;
    return thread.call(name, input, context);
  }

  /** Stops the gits that wait for a remote, which a Ctrl-C does not reach. */
  close(): void {
    for (const thread of [this.#reader, this.#writer]) thread.close();
  }
}
