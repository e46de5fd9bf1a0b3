import type { Workers, WorkerContext } from '../../api/worker/workers.js';
import type { Inbox } from '../../team/types.js';
import type { FIRST_READS } from '../protocol.js';

type Name = (typeof FIRST_READS)[number];

/** Both as JSON text. */
interface KeptAnswer {
  version: string;
  value: string;
}

/** These read every issue, so tabs and reloads share one answer until the ledger, or the clock, changes it. */
export class FirstReads {
  readonly #kept = new Map<Name, { version: string; value: Promise<string> }>();
  #nextDeadline = Infinity;
  #deadlinesPassed = 0;

  constructor(readonly workers: Pick<Workers, 'call' | 'callForJson'>) {}

  /** As JSON text. It also changes when a lease ends or an issue falls due, which makes no commit. */
  async version(context: WorkerContext): Promise<string> {
    const ofLedger = await this.workers.call('board.version', {}, context);
    if (Date.now() >= this.#nextDeadline) {
      this.#nextDeadline = Infinity;
      this.#deadlinesPassed++;
    }
    return JSON.stringify(`${ofLedger} ${this.#deadlinesPassed}`);
  }

  async read(name: Name, context: WorkerContext): Promise<KeptAnswer> {
    const version = await this.version(context);
    const known = this.#kept.get(name);
    if (known?.version === version) return { version, value: await known.value };
    const kept = { version, value: this.workers.callForJson(name, {}, context) };
    this.#kept.set(name, kept);
    try {
      const value = await kept.value;
      if (name === 'inbox.read') this.#nextDeadline = (JSON.parse(value) as Inbox).changes_at ?? Infinity;
      return { version, value };
    } catch (error) {
      this.#kept.delete(name);
      throw error;
    }
  }
}
