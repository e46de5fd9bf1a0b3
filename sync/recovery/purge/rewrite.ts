// Writes the ledger's commits again without the text, with their authors, dates and merges. It moves no ref.
import { importCommits, type NewCommit, signCommits } from '../../git/fast-import.js';
import { type Entry, objectId, readBlobs } from '../../git/objects.js';
import { prefetchVersions } from '../../git/partial-clone.js';
import { type ChangedEntries, readChangedEntries } from '../../git/patches.js';
import { bookkeepingPath, TAGS } from '../../records/bookkeeping.js';
import type { Store } from '../../store/store.js';
import { listWholeCommits, type WholeCommit } from './commits.js';
import { Findings } from './findings.js';
import { OWN_WORDS, Redaction } from './redaction.js';
import { redactVersions, type VersionOptions } from './versions.js';

/** A commit's id, whole or cut short, as in a tag or in "Revert 1a2b3c4d". */
export const COMMIT_NAME = /\b[\da-f]{7,64}\b/g;
export const TAGS_PATH = bookkeepingPath(TAGS);

const SHORTEST_NAME = 7;

export class Rewrite {
  readonly redaction: Redaction;
  readonly findings: Findings;
  /** The commits that have the text, or come after one that has. In a dry run each stands for itself. */
  readonly successors = new Map<string, string>();
  /** Whether an author or a committer is named with the text. They stay. */
  isInNames = false;
  readonly #seen = new Set<string>();
  readonly #versions = new Map<string, string>();
  readonly #byShortName = new Map<string, string>();
  /** A chain, which one process writes. */
  #queue: { old: WholeCommit; commit: NewCommit }[] = [];

  constructor(
    readonly store: Store,
    texts: readonly string[],
    /** Commits whose history is to stay as it is. */
    readonly kept: readonly string[] = [],
    readonly options: VersionOptions = {},
  ) {
    this.redaction = new Redaction(texts);
    this.findings = new Findings(store);
  }

  /** For commits that have been written already. */
  adopt(pairs: Iterable<readonly [old: string, successor: string]>): void {
    for (const [old, successor] of pairs) {
      this.successors.set(old, successor);
      this.#byShortName.set(old.slice(0, SHORTEST_NAME), old);
      this.#seen.add(old).add(successor);
    }
  }

  successorOf(commit: string): string {
    if (this.#queue.some(({ old }) => old.oid === commit)) this.#flush();
    return this.successors.get(commit) ?? commit;
  }

  /** A host may serve an old commit to anyone who knows its id, so none may be left in the new history. */
  withNewNames(text: string): string {
    return text.replace(COMMIT_NAME, (name) => {
      const old = this.#byShortName.get(name.slice(0, SHORTEST_NAME));
      return old?.startsWith(name) ? this.successorOf(old).slice(0, name.length) : name;
    });
  }

  /** It goes on from where the last call ended. */
  run(tips: readonly string[]): void {
    const { store, redaction, options } = this;
    const commits = listWholeCommits(store.repo, tips, this.kept).filter(({ oid }) => !this.#seen.has(oid));
    const remote = store.gitConfig.promisorRemote;
    if (remote !== undefined && commits.length > 0) {
      const oids = commits.map(({ oid }) => oid);
      prefetchVersions(store.repo, remote, oids, []);
    }
    const changes = readChangedEntries(store.repo, commits);
    const paths = new Map<string, string>();
    for (const [path, { after }] of [...changes.values()].flatMap((files) => [...files])) {
      if (redaction.inText(path) !== path) redaction.obstacles.add("a file's or a spec's name");
      if (after && isBlob(after) && !this.#versions.has(after.oid)) paths.set(after.oid, path);
    }
    for (const [oid, successor] of redactVersions(store, this, paths, options)) this.#versions.set(oid, successor);
    for (const commit of commits) this.#rewrite(commit, changes.get(commit.oid) ?? new Map());
    this.#flush();
  }

  #rewrite(old: WholeCommit, changes: ChangedEntries): void {
    const { redaction, findings, store } = this;
    this.#seen.add(old.oid);
    const names = [old.author, old.committer].flatMap(({ name, email }) => [name, email]).join('\n');
    this.isInNames ||= redaction.inText(names) !== names;
    const redacted = redaction.inMessage(old.message);
    if (redacted !== old.message) findings.addMessage();
    const renamed = redacted.split(OWN_WORDS).map((part, index) => (index % 2 === 0 ? this.withNewNames(part) : part));
    const message = findings.withNewDigests(renamed.join(''));
    const files = new Map([...changes].map(([path, { after }]) => [path, after && this.#entryFor(path, after)]));
    const isAffected =
      message !== old.message ||
      old.parents.some((parent) => this.successors.has(parent)) ||
      [...changes].some(([path, { after }]) => after?.oid !== files.get(path)?.oid);
    if (!isAffected) return;
    this.successors.set(old.oid, old.oid);
    if (this.options.isDry) return;
    this.#byShortName.set(old.oid.slice(0, SHORTEST_NAME), old.oid);
    const merges = old.parents.slice(1).map((parent) => this.successorOf(parent));
    if (this.#queue.at(-1)?.old.oid !== old.parents[0]) this.#flush();
    // A host accepts a signature only from the committer.
    const committer = store.identity.signs()
      ? { ...store.identity.committer(), when: old.committer.when }
      : old.committer;
    this.#queue.push({ old, commit: { author: old.author, committer, message, files, merges } });
  }

  #entryFor(path: string, entry: Omit<Entry, 'size'>): Entry {
    const { repo } = this.store;
    const oid = this.#versions.get(entry.oid) ?? entry.oid;
    if (path !== TAGS_PATH || !isBlob(entry) || this.options.isDry) return { ...entry, oid, size: 0 };
    const unwritten = Buffer.from(this.withNewNames(String(readBlobs(repo, [oid]).get(oid))));
    return { ...entry, oid: objectId(repo, unwritten), size: unwritten.length, unwritten };
  }

  #flush(): void {
    const queue = this.#queue;
    if (queue.length === 0) return;
    this.#queue = [];
    const { repo, identity } = this.store;
    const [parent] = queue[0]?.old.parents.map((oid) => this.successorOf(oid)) ?? [];
    const commits = queue.map(({ commit }) => commit);
    const unsigned = importCommits(repo, parent, commits);
    const oids = identity.signs() ? signCommits(repo, parent, commits, unsigned) : unsigned;
    this.adopt(queue.map(({ old }, index) => [old.oid, oids[index] ?? old.oid]));
  }
}

function isBlob({ mode }: Pick<Entry, 'mode'>): boolean {
  return mode !== '160000';
}
