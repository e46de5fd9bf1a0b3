import { join } from 'node:path';
import { stringsOf } from '../../merge/codec/json.js';
import type { Json } from '../../merge/types.js';
import { readState, removeFile, replaceFile } from '../disk/files.js';
import type { Store } from '../store/store.js';

const MOST_PER_EXPORT = 50;

/** The code commits and staged versions that this clone has taken in. Without them, the ledger's history decides. */
export class SeenVersions {
  readonly #path: string;
  readonly #byPath: Record<string, Json>;
  /** Tracked exports show main, so what main has read of them is no news to another data branch. */
  readonly #onMain: Record<string, Json>;

  constructor({ repo, branch, mainBranch }: Store) {
    const pathOf = (name: string): string => join(repo.stateDir, 'seen', `${encodeURIComponent(name)}.json`);
    this.#path = pathOf(branch);
    this.#byPath = readState<Record<string, Json> | null>(this.#path) ?? {};
    this.#onMain = branch === mainBranch ? {} : (readState<Record<string, Json> | null>(pathOf(mainBranch)) ?? {});
  }

  /** Each stands for all of its ancestors too. */
  commits(path: string): string[] {
    return this.names(path).filter((name) => /^[0-9a-f]+$/.test(name));
  }

  add(files: readonly { path: string; names: readonly string[] }[]): void {
    const news = files.filter(({ names }) => names.length > 0);
    for (const { path, names } of news) this.#byPath[path] = [...this.names(path), ...names].slice(-MOST_PER_EXPORT);
    if (news.length > 0) replaceFile(this.#path, JSON.stringify(this.#byPath));
  }

  forget(): void {
    removeFile(this.#path);
  }

  names(path: string): string[] {
    return [...new Set([...stringsOf(this.#byPath[path]), ...stringsOf(this.#onMain[path])])];
  }
}
