import { join } from 'node:path';
import { stringsOf } from '../../merge/codec/json.js';
import type { Json } from '../../merge/types.js';
import { readState, removeFile, replaceFile } from '../disk/files.js';
import type { Store } from '../store/store.js';
import type { GitVersion } from './git-versions.js';

const MOST_PER_EXPORT = 50;

/** The code commits and staged versions that this clone has taken in. Without them, the ledger's history decides. */
export class SeenVersions {
  readonly #path: string;
  readonly #byPath: Map<string, Json>;

  constructor({ repo, branch }: Store) {
    this.#path = join(repo.stateDir, 'seen', `${encodeURIComponent(branch)}.json`);
    this.#byPath = new Map(Object.entries(readState<Record<string, Json> | null>(this.#path) ?? {}));
  }

  has(path: string, version: GitVersion): boolean {
    return this.#names(path).includes(nameOf(version));
  }

  /** Each stands for all of its ancestors too. */
  commits(path: string): string[] {
    return this.#names(path).filter((name) => /^[0-9a-f]+$/.test(name));
  }

  add(files: readonly { path: string; nowSeen: readonly GitVersion[] }[]): void {
    const news = files.filter(({ nowSeen }) => nowSeen.length > 0);
    for (const { path, nowSeen } of news)
      this.#byPath.set(path, [...this.#names(path), ...nowSeen.map(nameOf)].slice(-MOST_PER_EXPORT));
    if (news.length > 0) replaceFile(this.#path, JSON.stringify(Object.fromEntries(this.#byPath)));
  }

  forget(): void {
    removeFile(this.#path);
  }

  #names(path: string): string[] {
    return stringsOf(this.#byPath.get(path));
  }
}

function nameOf(version: GitVersion): string {
  return version.kind === 'commit' ? version.commit : `${version.parent?.oid ?? ''}..${version.blob.oid}`;
}
