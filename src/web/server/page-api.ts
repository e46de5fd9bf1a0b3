import { stringifyJson } from '../../../merge/codec/json.js';
import { toLedgerError } from '../../../merge/error.js';
import type { Notice } from '../../../sync/records/types.js';
import type { WriteName } from '../../../sync/store/store.js';
import { type WorkerContext, Workers } from '../../api/worker/workers.js';
import type { Inbox } from '../../team/types.js';
import { PAGE_READS, PAGE_WRITES, type PageRead, type PageWrite, type Target } from '../protocol.js';
import { HttpError } from './auth.js';
import { hintForPage } from './page-hints.js';

/** What a visit must have before it shows anything. */
const FIRST_READS = ['board.cards', 'inbox.read'] as const satisfies PageRead[];
type FirstRead = (typeof FIRST_READS)[number];

/** The page's calls on one clone. Each gives a `Reply` as JSON text. */
export class PageApi {
  readonly #workers = new Workers();
  readonly #kept = new Map<FirstRead, { version: string; json: Promise<string>; until: number }>();

  constructor(
    readonly context: WorkerContext,
    readonly isReadOnly: boolean,
  ) {}

  async answer(name: string, input: unknown, target: Target): Promise<string> {
    const operation = this.#allowed(name);
    const notices: Notice[] = [];
    const onNotice = (notice: Notice): void =>
      void notices.push({ ...notice, hint: notice.hint && hintForPage(notice.hint) });
    const writes: WriteName[] = [];
    const context = { ...this.context, ...target, onNotice, onWrite: (write: WriteName) => void writes.push(write) };
    const firstRead = FIRST_READS.find((other) => other === operation);
    try {
      const json = await (firstRead
        ? this.#readOnce(firstRead, { ...this.context, onNotice })
        : this.#workers.callForJson(operation, withoutOverrides(operation, input), context));
      return `{"notices":${JSON.stringify(notices)},"writes":${JSON.stringify(writes)},"value":${operation === 'board.sync' ? withPageHints(json) : json}}`;
    } catch (error) {
      const { code, message, hint, details } = toLedgerError(error);
      return stringifyJson({ notices, error: { code, message, hint: hintForPage(hint), details } });
    }
  }

  async prepare(): Promise<void> {
    for (const name of FIRST_READS) await this.#readOnce(name, this.context);
  }

  /** These read every issue, so tabs and reloads share one answer until the ledger, or the clock, changes it. */
  async #readOnce(name: FirstRead, context: WorkerContext): Promise<string> {
    const version = await this.#workers.callForJson('board.version', {}, context);
    const known = this.#kept.get(name);
    if (known?.version === version && Date.now() < known.until) return known.json;
    const kept = { version, json: this.#workers.callForJson(name, {}, context), until: Infinity };
    this.#kept.set(name, kept);
    try {
      const json = await kept.json;
      if (name === 'inbox.read') kept.until = (JSON.parse(json) as Inbox).changes_at ?? Infinity;
      return json;
    } catch (error) {
      this.#kept.delete(name);
      throw error;
    }
  }

  refuseIfReadOnly(): void {
    if (this.isReadOnly) throw new HttpError(403, 'This server only reads.', 'Start `sl web` without --read-only.');
  }

  close(): void {
    this.#workers.close();
  }

  #allowed(name: string): PageRead | PageWrite {
    const write = PAGE_WRITES.find((other) => other === name);
    if (write) this.refuseIfReadOnly();
    const operation = write ?? PAGE_READS.find((other) => other === name);
    if (!operation) throw new HttpError(404, 'The page has no such operation.', 'Use the command line for it.');
    return operation;
  }
}

function withPageHints(json: string): string {
  return JSON.stringify(JSON.parse(json), (key, value: unknown) =>
    key === 'hint' && typeof value === 'string' ? hintForPage(value) : value,
  );
}

/** Passing a safety stop is for the command line, and looking at the status must not reach the network. */
function withoutOverrides(operation: string, input: unknown): unknown {
  if (operation === 'sync') return {};
  return operation === 'sync.status' ? { offline: true } : input;
}
