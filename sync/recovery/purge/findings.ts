// Where a text was, for telling people; and which digests of it the commits' trailers have.
import { Row } from '../../../merge/codec/row.js';
import { editedFields } from '../../../merge/equality.js';
import type { TextPlace } from '../../guards/secret-finds.js';
import { remember } from '../../records/known-lines.js';
import type { Store } from '../../store/store.js';

export class Findings {
  /** A `Line:` trailer has a digest of each value, with which a guess at a short text could be checked. */
  readonly #digests = new Map<string, string>();
  readonly #places = new Map<string, TextPlace>();
  readonly #seen = new Set<string>();

  constructor(readonly store: Store) {}

  get places(): TextPlace[] {
    return [...this.#places.values()];
  }

  addLine(file: string, before: string, after: string): void {
    if (this.#seen.has(before)) return;
    this.#seen.add(before);
    const table = this.store.emptyTree.tableAt(file);
    const [old, row] = [before, after].map(readRow);
    if (table === undefined || !old || !row) {
      this.addFile(file);
      return;
    }
    for (const field of editedFields(row.value, old.value))
      if (Object.hasOwn(row.value, field)) this.#add({ table, id: row.id, field, file });
    const [oldWords = [], words = []] = [old, row].map((one) =>
      remember({ path: file, row: one }, 'file').digests.split(' '),
    );
    for (const word of oldWords) {
      const [name] = word.split('.');
      this.#digests.set(word, words.find((other) => other.startsWith(`${name}.`)) ?? word);
    }
  }

  addFile(file: string): void {
    this.#add({ table: null, id: null, field: null, file });
  }

  addMessage(): void {
    this.#add({ table: null, id: null, field: null, file: null });
  }

  withNewDigests(message: string): string {
    return message.replace(/^Line: .*$/gm, (trailer) =>
      trailer.replace(/\S+/g, (word) => this.#digests.get(word) ?? word),
    );
  }

  #add(place: TextPlace): void {
    this.#places.set(JSON.stringify(place), place);
  }
}

function readRow(line: string): Row | undefined {
  const row = Row.read(Buffer.from(line.trim()));
  return typeof row === 'string' || row.fault() ? undefined : row;
}
