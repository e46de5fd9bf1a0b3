import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { LedgerError, toLedgerError } from '../../../merge/error.js';
import type { Notice } from '../../../sync/records/types.js';
import type { WriteName } from '../../../sync/store/store.js';
import type { Context } from '../../project/scope.js';
import { collectIfGrown } from './garbage.js';
import { type Caller, decode, encode, type Failure, type Reply, type Request } from './messages.js';

export type WorkerContext = Caller & Pick<Context, 'signal' | 'onNotice' | 'onProgress' | 'onWrite'>;

interface Waiting {
  context: WorkerContext;
  resolve: (json: string) => void;
  reject: (error: Error) => void;
}

// Like the program, the worker's bundle is one function, which must be handed what a CommonJS module gets.
const START = `
  const file = require('node:worker_threads').workerData;
  const source = require('node:fs').readFileSync(file, 'utf8');
  require('node:vm').runInThisContext(source, file)(require('node:module').createRequire(file), file, {});
`;

// By default, each thread keeps up to 48 MB for new objects alone.
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 4 };

/** One worker thread. It starts with the first call, and again after a crash. While idle, it keeps no process alive. */
export class WorkerThread {
  readonly #waiting = new Map<number, Waiting>();
  #worker: Worker | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  #lastId = 0;

  /** After `idleMs` with no call, the thread ends and gives its memory back. */
  constructor(readonly idleMs?: number) {}

  /** Gives the result as JSON text. */
  async call(name: string, input: unknown, context: WorkerContext): Promise<string> {
    const { cwd, actor, settings, program, expectedBranch, onMain, signal } = context;
    const id = ++this.#lastId;
    const caller = { cwd, actor, settings, program, expectedBranch, onMain };
    const cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const abort = (): void => {
      Atomics.store(cancelled, 0, 1);
      this.#send({ kind: 'abort', id });
    };
    clearTimeout(this.#idleTimer);
    this.#worker ??= this.#start();
    this.#worker.ref();
    try {
      return await new Promise<string>((resolve, reject) => {
        this.#waiting.set(id, { context, resolve, reject });
        if (signal?.aborted) abort();
        this.#send({ kind: 'call', id, name, input: encode(input), caller, cancelled });
        signal?.addEventListener('abort', abort);
      });
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#waiting.delete(id);
      if (this.#waiting.size === 0) this.#becomeIdle();
    }
  }

  close(): void {
    this.#send({ kind: 'close' });
  }

  #start(): Worker {
    const workerData = createRequire(import.meta.url).resolve('./worker.cjs');
    const worker = new Worker(START, { eval: true, workerData, resourceLimits: RESOURCE_LIMITS });
    const failAll = (cause: unknown): void => {
      if (this.#worker !== worker) return;
      this.#worker = undefined;
      for (const { reject } of this.#waiting.values()) reject(toLedgerError(cause));
    };
    worker.on('message', (reply: Reply) => this.#receive(reply));
    worker.on('error', failAll);
    worker.on('exit', (code) => failAll(new Error(`the worker thread ended with code ${code}`)));
    return worker;
  }

  #send(request: Request): void {
    this.#worker?.postMessage(request, []);
  }

  #receive({ kind, id, json }: Reply): void {
    const waiting = this.#waiting.get(id);
    if (kind === 'value') waiting?.resolve(json);
    else if (kind === 'failure') waiting?.reject(new LedgerError(...decode<Failure>(json)));
    else if (kind === 'notice') waiting?.context.onNotice?.(decode<Notice>(json));
    else if (kind === 'write') waiting?.context.onWrite?.(decode<WriteName>(json));
    else waiting?.context.onProgress?.(decode<string>(json));
  }

  #becomeIdle(): void {
    this.#worker?.unref();
    setImmediate(collectIfGrown);
    if (this.idleMs === undefined) return;
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => {
      void this.#worker?.terminate();
      this.#worker = undefined;
    }, this.idleMs).unref();
  }
}
