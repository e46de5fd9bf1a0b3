import type { Author } from '../git/commits.js';
import { importCommits, type NewCommit, signCommits } from '../git/fast-import.js';
import { noteGrowth, weightOf } from '../git/growth.js';
import type { Store } from './store.js';
import { BATCH_BYTES } from '../records/blobs.js';
import type { Head, Tree } from '../records/tree.js';

export interface PlannedCommit {
  tree: Tree;
  message: string;
  /** Default: the actor, now. */
  author?: Author;
  /** More parents, which make it a merge commit. */
  merges?: readonly string[];
}

const MAX_SUBJECT_LENGTH = 120;

/** One line, marked so that CI services leave the sync branch alone. */
export function commitMessage(subject: string, body = ''): string {
  const [first = '', ...rest] = subject.replaceAll('\0', '').trim().split('\n');
  const line = Array.from(first.replace(/\p{Cc}+/gu, ' ').replace(/\s*\[skip ci\]$/, ''));
  const isLong = line.length > MAX_SUBJECT_LENGTH;
  const paragraphs = [
    `${isLong ? `${line.slice(0, MAX_SUBJECT_LENGTH).join('')}…` : line.join('')} [skip ci]`,
    isLong ? line.join('') : '',
    rest.join('\n').trim(),
    body,
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

/** Writes a chain of commits on a parent, in batches, and moves no ref. Only a merge may be empty. */
export class CommitWriter {
  /** The chain so far: the parent, then each written commit. */
  readonly #oids: (string | undefined)[];
  #queue: NewCommit[] = [];
  #queuedBytes = 0;
  #tree: Tree;

  constructor(
    readonly store: Store,
    parent: Head,
  ) {
    this.#oids = [parent.commit];
    this.#tree = parent.tree;
  }

  /** Returns a position for `oidAt`. */
  add({ tree, message, author, merges = [] }: PlannedCommit): number {
    const files = new Map(this.#tree.changedPaths(tree).map((path) => [path, tree.entries.get(path)]));
    this.#tree = tree;
    if (files.size > 0 || merges.length > 0) {
      const { identity } = this.store;
      this.#queue.push({
        author: author ?? identity.author(),
        committer: identity.committer(),
        message,
        files,
        merges,
      });
      for (const entry of files.values()) this.#queuedBytes += entry?.unwritten?.length ?? 0;
      if (this.#queuedBytes > BATCH_BYTES) this.#flush();
    }
    return this.#oids.length + this.#queue.length - 1;
  }

  oidAt(position: number): string | undefined {
    if (position >= this.#oids.length) this.#flush();
    return this.#oids[position];
  }

  finish(): Head {
    this.#flush();
    return { commit: this.#oids.at(-1), tree: this.#tree };
  }

  #flush(): void {
    if (this.#queue.length === 0) return;
    const { repo, blobs, identity } = this.store;
    const parent = this.#oids.at(-1);
    const oids = importCommits(repo, parent, this.#queue);
    const final = identity.signs() ? signCommits(repo, parent, this.#queue, oids) : oids;
    for (const oid of final) this.#oids.push(oid);
    const weight = weightOf(oids.length, this.#queuedBytes / oids.length);
    noteGrowth(repo, weight, [...new Set([...oids.slice(-1), ...final.slice(-1)])]);
    for (const entry of this.#queue.flatMap(({ files }) => [...files.values()])) {
      if (!entry?.unwritten) continue;
      blobs.remember(entry.oid, entry.unwritten);
      entry.unwritten = undefined;
    }
    this.#queue = [];
    this.#queuedBytes = 0;
  }
}

export function writeCommits(store: Store, parent: Head, commits: readonly PlannedCommit[]): Head {
  const writer = new CommitWriter(store, parent);
  for (const commit of commits) writer.add(commit);
  return writer.finish();
}
