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
  readonly #kept = new Map<Name, { version: string; value: Promise<string>; until: number }>();

  constructor(readonly workers: Workers) {}

  async read(name: Name, context: WorkerContext): Promise<KeptAnswer> {
    const version = await this.workers.callForJson('board.version', {}, context);
    const known = this.#kept.get(name);
    if (known?.version === version && Date.now() < known.until) return { version, value: await known.value };
    const value = this.workers.callForJson(name, {}, context).then((json) => {
      if (name === 'inbox.read') kept.until = (JSON.parse(json) as Inbox).changes_at ?? Infinity;
      return json;
    });
    const kept = { version, value, until: Infinity };
    this.#kept.set(name, kept);
    try {
      return { version, value: await value };
    } catch (error) {
      this.#kept.delete(name);
      throw error;
    }
  }
}
