import type { Author } from '../git/commits.js';
import { importCommits, type NewCommit, signCommits } from '../git/fast-import.js';
import { noteGrowth, weightOf } from '../git/growth.js';
import { LARGE_BYTES, LargeBlobs } from '../git/large-blobs.js';
import type { Entry } from '../git/objects.js';
import { BATCH_BYTES } from '../records/blobs.js';
import type { Head, Tree } from '../records/tree.js';
import type { Store } from './store.js';
import { SKIP_CI, subjectOf } from './versions/sources.js';

export interface PlannedCommit {
  tree: Tree;
  message: string;
  /** Default: the actor, now. */
  author?: Author;
  /** More parents, which make it a merge commit. */
  merges?: readonly string[];
}

const MAX_SUBJECT_LENGTH = 120;

/**
 * One line, marked so that CI services leave the sync branch alone. The subject may hold anyone's text, so whatever of
 * it goes below that line is quoted, and can't pass for a trailer. The body is for our own trailers only.
 */
export function commitMessage(subject: string, body = ''): string {
  // A regular expression also ends a line at U+2028 and U+2029.
  const [first = '', ...rest] = subject
    .replaceAll('\0', '')
    .trim()
    .split(/\r\n|[\n\r\u2028\u2029]/);
  const line = Array.from(subjectOf(first.replace(/\p{Cc}+/gu, ' ')));
  const isLong = line.length > MAX_SUBJECT_LENGTH;
  const paragraphs = [
    `${SKIP_CI} ${isLong ? `${line.slice(0, MAX_SUBJECT_LENGTH).join('')}…` : line.join('')}`.trimEnd(),
    isLong ? quoted(line.join('')) : '',
    quoted(rest.join('\n').trim()),
    body,
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

function quoted(text: string): string {
  return text.replace(/^(?=.)/gm, '> ');
}

/** Writes a chain of commits on a parent, in batches, and moves no ref. Only a merge may be empty. */
export class CommitWriter {
  /** The chain so far: the parent, then each written commit. */
  readonly #oids: (string | undefined)[];
  readonly #large: LargeBlobs;
  #queue: NewCommit[] = [];
  /** The ids of the queue's new files. Only the small ones are in memory. */
  readonly #newFiles = new Set<string>();
  #bytes = { small: 0, large: 0 };
  #tree: Tree;

  private constructor(
    readonly store: Store,
    parent: Head,
  ) {
    this.#oids = [parent.commit];
    this.#large = new LargeBlobs(store.repo);
    this.#tree = parent.tree;
  }

  /** Lets `fill` add commits, and returns the last. */
  static write(store: Store, parent: Head, fill: (writer: CommitWriter) => void): Head {
    const writer = new CommitWriter(store, parent);
    try {
      fill(writer);
      writer.#flush();
      return { commit: writer.#oids.at(-1), tree: writer.#tree };
    } finally {
      writer.#large.discard();
    }
  }

  /** Returns a position for `oidAt`. */
  add({ tree, message, author, merges = [] }: PlannedCommit): number {
    const files = new Map(this.#tree.changedPaths(tree).map((path) => [path, this.#queued(tree.entries.get(path))]));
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
      if (this.#bytes.small > BATCH_BYTES) this.#flush();
    }
    return this.#oids.length + this.#queue.length - 1;
  }

  oidAt(position: number): string | undefined {
    if (position >= this.#oids.length) this.#flush();
    return this.#oids[position];
  }

  #queued(entry: Entry | undefined): Entry | undefined {
    if (!entry?.unwritten) return entry;
    const kind = entry.size > LARGE_BYTES ? 'large' : 'small';
    this.#newFiles.add(entry.oid);
    this.#bytes[kind] += entry.size;
    if (kind === 'small') return entry;
    this.#large.add(entry.unwritten);
    return { ...entry, unwritten: undefined };
  }

  #flush(): void {
    if (this.#queue.length === 0) return;
    const { repo, blobs, identity } = this.store;
    const parent = this.#oids.at(-1);
    this.#large.store();
    const oids = importCommits(repo, parent, this.#queue);
    const final = identity.signs() ? signCommits(repo, parent, this.#queue, oids) : oids;
    for (const oid of final) this.#oids.push(oid);
    const weight = weightOf(oids.length, (this.#bytes.small + this.#bytes.large) / oids.length);
    noteGrowth(repo, weight, [...new Set([...oids.slice(-1), ...final.slice(-1)])]);
    for (const entry of this.#tree.entries.values()) {
      if (!entry.unwritten || !this.#newFiles.has(entry.oid)) continue;
      blobs.remember(entry.oid, entry.unwritten);
      entry.unwritten = undefined;
    }
    this.#queue = [];
    this.#newFiles.clear();
    this.#bytes = { small: 0, large: 0 };
  }
}

export function writeCommits(store: Store, parent: Head, commits: readonly PlannedCommit[]): Head {
  return CommitWriter.write(store, parent, (writer) => commits.forEach((commit) => writer.add(commit)));
}
