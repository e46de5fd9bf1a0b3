import { setTimeout as sleep } from 'node:timers/promises';
import type { Notice } from '../../../sync/records/types.js';
import type { ResultOf } from '../../api/call.js';
import { LONGEST_INTERVAL, type Pulse, type Reply, type SyncReply } from '../protocol.js';
import { HttpError } from './auth.js';
import type { PageApi } from './page-api.js';

const LONGEST_BACKOFF = 300;
const MOST_WARNINGS = 5;

/**
 * The page's syncs: one at a time for all tabs, by the button or at an interval. Unlike a watch it goes on after a stop,
 * so that it resumes once that is mended, and between syncs the writing thread can end and give its memory back.
 */
export class Syncer {
  #interval: number | null = null;
  #timer = new AbortController();
  #failures = 0;
  #running: Promise<unknown> | undefined;
  #next: Promise<SyncReply> | undefined;
  #warnings: Notice[] = [];
  #trouble: Notice | undefined;

  constructor(readonly api: Pick<PageApi, 'run'>) {}

  get pulse(): Pulse {
    const warnings = this.#trouble ? [this.#trouble, ...this.#warnings] : this.#warnings;
    return { interval: this.#interval, warnings };
  }

  /** Syncs now and then every so many seconds, or with `null` only when asked. */
  repeatEvery(seconds: unknown): void {
    if (seconds !== null && !(typeof seconds === 'number' && seconds >= 1 && seconds <= LONGEST_INTERVAL))
      throw new HttpError(400, 'The interval must be from a second to a day.', 'Send it in seconds, or null for none.');
    this.#timer.abort();
    this.#timer = new AbortController();
    this.#interval = seconds;
    this.#trouble = undefined;
    if (seconds !== null) void this.#repeat(seconds, this.#timer.signal);
  }

  /** One that is under way may have missed the caller's edit, so all who ask meanwhile share the next. */
  sync(): Promise<SyncReply> {
    if (this.#running) {
      return (this.#next ??= this.#running.then(() => {
        this.#next = undefined;
        return this.sync();
      }));
    }
    const running = this.#syncOnce().finally(() => (this.#running = undefined));
    this.#running = running;
    return running;
  }

  async #repeat(seconds: number, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const reply = await this.sync();
      const added = reply.notices.filter(({ level }) => level === 'warning');
      const byMessage = new Map([...this.#warnings, ...added].map((notice) => [notice.message, notice]));
      this.#warnings = [...byMessage.values()].slice(-MOST_WARNINGS);
      if ('error' in reply && !reply.error.details?.isStanding)
        this.#trouble = { level: 'warning', message: reply.error.message, hint: reply.error.hint };
      // Each failure doubles the wait, until a sync by the button gets through.
      for (let waited = 0; !signal.aborted && waited < this.#wait(seconds); waited += seconds)
        await sleep(seconds * 1000, undefined, { ref: false });
    }
  }

  #wait(seconds: number): number {
    return Math.min(LONGEST_BACKOFF, seconds * 2 ** Math.max(0, this.#failures - 1));
  }

  /** What the header shows for as long as it holds is not told a second time. */
  async #syncOnce(): Promise<SyncReply> {
    const reply = await this.#ask('sync.withMain');
    this.#trouble = undefined;
    this.#failures = 'error' in reply ? this.#failures + 1 : 0;
    if ('value' in reply && reply.notices.length === 0) return reply;
    const state = await this.#ask('board.sync');
    const shown = 'error' in state ? [state.error] : [state.value.obstacle ?? [], state.value.news].flat();
    const isShown = ({ message }: { message: string }): boolean => shown.some((one) => message.startsWith(one.message));
    const notices = reply.notices.filter((notice) => !isShown(notice));
    if ('value' in reply) return { ...reply, notices };
    return { notices, error: { ...reply.error, details: { isStanding: isShown(reply.error) } } };
  }

  async #ask<Name extends 'sync.withMain' | 'board.sync'>(name: Name): Promise<Reply<ResultOf<Name>>> {
    return JSON.parse(await this.api.run(name, {}, {})) as Reply<ResultOf<Name>>;
  }
}
