import { FILE_TOO_LARGE, limitError, MAX_FILE_BYTES } from '../../merge/codec/limits.js';
import { Row } from '../../merge/codec/row.js';
import { editedFields } from '../../merge/equality.js';
import { compareAge, instantAfter, parseInstant } from '../../merge/instant.js';
import type { Change, FindRecord, Placed } from '../../merge/table.js';
import type { JsonRecord } from '../../merge/types.js';
import type { Entry } from '../git/objects.js';
import type { Tree } from './tree.js';

type Edits = Map<string, Row | undefined>;

/** The files that earlier drafts of the same tree wrote, so that a replay writes each version once. */
export type WrittenFiles = Map<string, { edits: Edits; entry: Entry }>;

/** What a write did: the subject of its commit, and its result for the caller. */
export interface Written<T> {
  subject: string;
  value: T;
  /** Nobody asked for this very change, as when a sync closes merged work. `sl undo` passes over it. */
  isAutomatic?: boolean;
}

/** Changes on top of a tree, which become one commit or nothing. */
export class Draft {
  readonly changes = new Map<string, Map<string, Change>>();
  readonly now = new Date();

  constructor(readonly base: Tree) {}

  get isEmpty(): boolean {
    return [...this.changes.values()].every((changes) => changes.size === 0);
  }

  find(table: string, id: string, near?: string): Placed | undefined {
    const change = this.changes.get(table)?.get(id);
    return change ? change.after : this.base.find(table, id, near);
  }

  finder(table: string): FindRecord {
    return (id, near) => this.find(table, id, near);
  }

  rows(table: string): Placed[] {
    return this.#overlay(table, [...this.base.rows(table)]);
  }

  /** At least the rows whose lines hold that text. */
  rowsMentioning(table: string, text: string): Placed[] {
    return this.#overlay(table, this.base.rowsMentioning(table, text));
  }

  /** Stores a row as it is, or deletes the record. */
  set(table: string, id: string, after: Placed | undefined, near = after?.path): void {
    const changes = this.changes.get(table) ?? new Map<string, Change>();
    this.changes.set(table, changes);
    const before = changes.has(id) ? changes.get(id)?.before : this.base.find(table, id, near);
    if (before?.path === after?.path && (!before || before.row.hasSameLine(after?.row))) changes.delete(id);
    else changes.set(id, { before, after });
  }

  put(table: string, path: string, record: JsonRecord): void {
    this.set(table, record.id, { path, row: Row.of(record) });
  }

  /** Stores an edit with a later `updated_at`, even on a slow clock. An edit that changes nothing is none. */
  update<T extends JsonRecord>(table: string, current: Placed, record: T, path = current.path): T {
    const previous = current.row.value;
    if (path === current.path && editedFields(previous, record).length === 0) return previous as T;
    const isTimed = parseInstant(previous.updated_at) !== undefined || this.base.define(table).isTimed;
    const stamped =
      isTimed && compareAge(record, previous) <= 0
        ? { ...record, updated_at: instantAfter(previous.updated_at, this.now) }
        : record;
    this.set(table, record.id, { path, row: Row.of(stamped) }, current.path);
    return stamped;
  }

  toTree(written: WrittenFiles = new Map()): Tree {
    const files = this.#editsByPath();
    const isNew = (path: string, edits: Edits): boolean => !sameEdits(written.get(path)?.edits, edits);
    const fresh = [...files].filter(([path, edits]) => isNew(path, edits));
    this.base.preload(fresh.map(([path]) => path));
    for (const [path, edits] of fresh) {
      const bytes = this.base.edited(path, edits);
      if (bytes.length > MAX_FILE_BYTES) throw limitError(path, FILE_TOO_LARGE);
      written.set(path, { edits, entry: this.base.blobs.add(bytes) });
    }
    return files.size === 0
      ? this.base
      : this.base.with([...files.keys()].map((path) => [path, written.get(path)?.entry]));
  }

  #overlay(table: string, rows: Placed[]): Placed[] {
    const changes = this.changes.get(table);
    if (!changes) return rows;
    return [
      ...rows.filter(({ row }) => !changes.has(row.id)),
      ...[...changes.values()].flatMap(({ after }) => after ?? []),
    ];
  }

  #editsByPath(): Map<string, Edits> {
    const files = new Map<string, Edits>();
    const edit = (path: string, id: string, row: Row | undefined): void => {
      const edits: Edits = files.get(path) ?? new Map();
      edits.set(id, row);
      files.set(path, edits);
    };
    for (const changes of this.changes.values()) {
      for (const [id, { before, after }] of changes) {
        if (before) edit(before.path, id, undefined);
        if (after) edit(after.path, id, after.row);
      }
    }
    return files;
  }
}

function sameEdits(first: Edits | undefined, second: Edits): boolean {
  if (first?.size !== second.size) return false;
  return [...second].every(([id, row]) => (row ? row.hasSameLine(first.get(id)) : first.has(id) && !first.get(id)));
}
