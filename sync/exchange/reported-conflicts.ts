import { join } from 'node:path';
import { stringsOf } from '../../merge/codec/json.js';
import type { JsonObject } from '../../merge/types.js';
import { readState, replaceFile } from '../disk/files.js';
import { ownWaitingConflicts } from '../store/own-conflicts.js';
import type { Store } from '../store/store.js';
import { listConflicts } from '../records/conflicts/conflicts.js';
import type { Tree } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';

/**
 * Which conflicts this clone has been told of. Only one of two people makes the merge, and the other finds the conflict
 * in the ledger later. Use it under the transport's lock.
 */
export class ReportedConflicts {
  readonly #path: string;
  readonly #ids: Set<string>;
  /** Everyone who has written from this clone: an agent's edit is often synced by a person's hook. */
  readonly #names: Set<string>;
  readonly #isFirstSync: boolean;
  #savedSize: number;

  constructor(readonly store: Store) {
    this.#path = join(store.repo.stateDir, 'heard-conflicts.json');
    const state = readState<JsonObject | null>(this.#path);
    this.#ids = new Set(stringsOf(state?.ids));
    this.#names = new Set(stringsOf(state?.names));
    this.#isFirstSync = !state;
    this.#savedSize = this.#size;
  }

  addWriters(names: readonly string[]): void {
    for (const name of names) this.#names.add(name);
  }

  /** The conflicts that concern this clone and are new to it. One that waits for us is left to the error that it causes. */
  takeNews(tree: Tree): StoredConflict[] {
    const { identity } = this.store;
    this.addWriters([identity.actor(), identity.author().name]);
    const waiting = new Set(ownWaitingConflicts(this.store, tree).map(({ id }) => id));
    const unreported = listConflicts(tree).filter(({ id }) => !waiting.has(id) && !this.#ids.has(id));
    for (const { id } of unreported) this.#ids.add(id);
    return unreported.filter((conflict) => this.#concernsUs(conflict));
  }

  save(): void {
    if (this.#size === this.#savedSize) return;
    replaceFile(this.#path, JSON.stringify({ names: [...this.#names], ids: [...this.#ids] }));
    this.#savedSize = this.#size;
  }

  get #size(): number {
    return this.#ids.size + this.#names.size;
  }

  #concernsUs({ ours_by, theirs_by, resolved_at, resolved_by }: StoredConflict): boolean {
    const isOurs = (name: string | null | undefined): boolean => typeof name === 'string' && this.#names.has(name);
    const namesUs = isOurs(ours_by) || isOurs(theirs_by);
    // A teammate may have settled it against us before we synced.
    if (resolved_at) return namesUs && !isOurs(resolved_by) && !this.#isFirstSync;
    // A side with no name may be ours.
    return namesUs || !ours_by || !theirs_by;
  }
}
