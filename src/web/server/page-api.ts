import { stringifyJson } from '../../../merge/codec/json.js';
import { toLedgerError } from '../../../merge/error.js';
import type { Notice } from '../../../sync/records/types.js';
import type { WriteName } from '../../../sync/store/store.js';
import type { OperationName } from '../../api/call.js';
import { type WorkerContext, Workers } from '../../api/worker/workers.js';
import { FirstReads } from './first-reads.js';
import { FIRST_READS, PAGE_READS, PAGE_WRITES, type PageRead, type PageWrite, type Target } from '../protocol.js';
import { HttpError } from './auth.js';
import { hintForPage } from './page-hints.js';

/** The page's calls on one clone. Each gives a `Reply` as JSON text. */
export class PageApi {
  readonly #workers = new Workers();
  readonly #firstReads = new FirstReads(this.#workers);

  constructor(
    readonly context: WorkerContext,
    readonly isReadOnly: boolean,
  ) {}

  /** For a name that came in a request. */
  answer(name: string, input: unknown, target: Target): Promise<string> {
    return this.run(this.#allowed(name), input, target);
  }

  async run(operation: OperationName, input: unknown, target: Target): Promise<string> {
    const notices: Notice[] = [];
    const onNotice = (notice: Notice): void =>
      void notices.push({ ...notice, hint: notice.hint && hintForPage(notice.hint) });
    const writes: WriteName[] = [];
    const context = { ...this.context, ...target, onNotice, onWrite: (write: WriteName) => void writes.push(write) };
    const firstRead = FIRST_READS.find((other) => other === operation);
    try {
      const { version, value } = firstRead
        ? await this.#firstReads.read(firstRead, { ...this.context, onNotice })
        : { version: undefined, value: await this.#call(operation, input, context) };
      return objectOf({
        notices: JSON.stringify(notices),
        writes: JSON.stringify(writes),
        version,
        value,
      });
    } catch (error) {
      const { code, message, hint, details } = toLedgerError(error);
      return stringifyJson({ notices, error: { code, message, hint: hintForPage(hint), details } });
    }
  }

  async prepare(): Promise<void> {
    for (const name of FIRST_READS) await this.#firstReads.read(name, this.context);
  }

  refuseIfReadOnly(): void {
    if (this.isReadOnly) throw new HttpError(403, 'This server only reads.', 'Start `sl web` without --read-only.');
  }

  close(): void {
    this.#workers.close();
  }

  async #call(operation: OperationName, input: unknown, context: WorkerContext): Promise<string> {
    if (operation === 'board.version') return this.#firstReads.version(context);
    const value = await this.#workers.callForJson(operation, input, context);
    return operation === 'board.sync' ? withPageHints(value) : value;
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

/** Joins members that are JSON already, so that a large answer is not parsed on its way through. */
function objectOf(members: Record<string, string | undefined>): string {
  const given = Object.entries(members).filter(([, json]) => json !== undefined);
  return `{${given.map(([name, json]) => `"${name}":${json}`).join(',')}}`;
}
