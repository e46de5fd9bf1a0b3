// Copies a damaged history without what is lost for good. A copy keeps its author, date and message, so the same damage
// gives the same commits when a repair runs again.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Author, identityLine } from '../../git/commits.js';
import { FOLDER_MODE, type ObjectGraph, parseTree, type TreeEntry } from '../../git/integrity/object-graph.js';
import type { Reflog, ReflogEntry } from '../../git/integrity/reflogs.js';
import { objectId, readBlobs } from '../../git/objects.js';
import { gitPath, type Repository } from '../../git/repository.js';
import { git, gitText } from '../../git/runner.js';
import { commitMessage } from '../../store/commit-writer.js';
import { messageInReflog, SKIP_CI, SQUASH_TRAILER, subjectOf } from '../../store/versions/sources.js';

export interface Evidence {
  graph: ObjectGraph;
  /** The trees of commits, as the worktrees describe them. */
  shownTrees: ReadonlyMap<string, string>;
  /** Those of the local branches. */
  reflogs: readonly Reflog[];
  /** For a lost commit that no reflog knows. */
  author: Author;
}

export class RebuiltHistory {
  /** What stands for each damaged commit. `undefined` if nothing is left of it or of its ancestors. */
  readonly successors = new Map<string, string | undefined>();
  /** Each loss in words, oldest first. */
  readonly losses: string[] = [];
  /** The commits whose successor has other files than they had. */
  readonly inexact = new Set<string>();
  readonly #trees = new Map<string, string>();
  readonly #patched = new Map<string, string | undefined>();
  readonly #arrivals = new Map<string | undefined, ReflogEntry>();
  readonly #told = new Set<string>();
  readonly #originals: Map<string, Buffer>;
  /** The files of the copies that git does not have yet. */
  readonly #unwritten: string[] = [];

  constructor(
    readonly repo: Repository,
    readonly evidence: Evidence,
    /** For temporary files. */
    readonly folder: string,
  ) {
    const { broken, present } = evidence.graph;
    const commits = [...broken].filter((oid) => present.get(oid)?.type === 'commit');
    this.#originals = readBlobs(repo, commits);
    for (const entry of evidence.reflogs.flatMap(({ entries }) => entries))
      if (entry.from !== undefined) this.#arrivals.set(entry.to, entry);
  }

  /** The whole commit that stands for `tip`. `lastSynced` is one that its history is known to hold. */
  mend(tip: string, lastSynced?: string): string | undefined {
    const entered = new Set<string>();
    // A history is too long for recursion.
    for (const stack = [tip]; stack.length > 0;) {
      const commit = stack.at(-1) ?? tip;
      const isDone = this.successors.has(commit) || !this.evidence.graph.broken.has(commit);
      const parents = isDone ? [] : this.#parentsOf(commit, lastSynced);
      const waiting = entered.has(commit) ? [] : parents.filter((parent) => !entered.has(parent));
      entered.add(commit);
      if (waiting.length > 0) stack.push(...waiting);
      else stack.pop();
      if (waiting.length === 0 && !isDone) this.successors.set(commit, this.#copy(commit, parents));
    }
    const input = this.#unwritten.splice(0).join('');
    if (input)
      git(this.repo, ['hash-object', '-w', '--literally', '--no-filters', '-t', 'commit', '--stdin-paths'], { input });
    return this.#successorOf(tip);
  }

  #successorOf(commit: string): string | undefined {
    return this.evidence.graph.broken.has(commit) ? this.successors.get(commit) : commit;
  }

  /** After a write, the reflog's entry before it is the parent. After a sync or a squash, that is a history that was left. */
  #parentsOf(commit: string, lastSynced: string | undefined): string[] {
    const known = this.evidence.graph.present.get(commit);
    if (known) return known.links.slice(1);
    const arrival = this.#arrivals.get(commit);
    const parent = writtenSubject(arrival) === undefined ? (lastSynced ?? arrival?.from) : arrival?.from;
    return parent === undefined ? [] : [parent];
  }

  #copy(commit: string, oldParents: readonly string[]): string | undefined {
    const { graph, shownTrees } = this.evidence;
    const parents = [...new Set(oldParents.flatMap((parent) => this.#successorOf(parent) ?? []))];
    const before = this.#treeOf(parents[0]);
    const original = graph.present.get(commit)?.links[0] ?? shownTrees.get(commit);
    if (graph.lost.has(commit)) {
      const subject = writtenSubject(this.#arrivals.get(commit));
      this.losses.push(`the commit ${commit.slice(0, 8)}${subject === undefined ? '' : ` (${subject})`}`);
    }
    const tree = original === undefined ? before : this.#patch(original, before, commit, '');
    if (original === undefined || tree !== original) this.inexact.add(commit);
    if (tree === undefined || (tree === before && parents.length === 1)) return parents[0];
    const links = [`tree ${tree}\n`, ...parents.map((parent) => `parent ${parent}\n`)].join('');
    const bytes = Buffer.concat([Buffer.from(links), this.#restOf(commit)]);
    const copy = objectId(this.repo, bytes, 'commit');
    writeFileSync(join(this.folder, copy), bytes);
    this.#unwritten.push(`${gitPath(join(this.folder, copy))}\n`);
    this.#trees.set(copy, tree);
    return copy;
  }

  /** A commit's people and message. Its signature would no longer hold. */
  #restOf(commit: string): Buffer {
    const text = this.#originals.get(commit)?.toString('latin1');
    if (text === undefined) {
      const arrival = this.#arrivals.get(commit);
      const person = arrival?.identity ?? identityLine(this.evidence.author);
      const subject = writtenSubject(arrival);
      const message =
        subject === undefined
          ? commitMessage(`Restore what the lost commit ${commit.slice(0, 8)} held`, SQUASH_TRAILER)
          : commitMessage(subject);
      return Buffer.from(`author ${person}\ncommitter ${person}\n\n${message}`);
    }
    const end = text.indexOf('\n\n') + 1;
    const people = text.slice(0, end).match(/^(?:author|committer|encoding) [^\n]*\n/gm) ?? [];
    return Buffer.from(people.join('') + text.slice(end), 'latin1');
  }

  #treeOf(commit: string | undefined): string | undefined {
    if (commit === undefined) return undefined;
    return this.#trees.get(commit) ?? this.evidence.graph.present.get(commit)?.links[0];
  }

  /** A file or folder, with each lost part as it was in the commit before. */
  #patch(oid: string, before: string | undefined, commit: string, path: string): string | undefined {
    const { broken, lost } = this.evidence.graph;
    if (!broken.has(oid)) return oid;
    if (lost.has(oid)) {
      if (!this.#told.has(oid)) this.losses.push(`${path || 'the files'} as of ${commit.slice(0, 8)}`);
      this.#told.add(oid);
      return before;
    }
    const key = `${oid} ${before}`;
    if (!this.#patched.has(key)) this.#patched.set(key, this.#patchFolder(oid, before, commit, path));
    return this.#patched.get(key);
  }

  #patchFolder(tree: string, before: string | undefined, commit: string, path: string): string | undefined {
    const entriesOf = (oid: string): TreeEntry[] =>
      parseTree(git(this.repo, ['cat-file', 'tree', oid]).stdout, oid.length / 2);
    const earlier = before === undefined ? [] : entriesOf(before);
    const parts = entriesOf(tree).flatMap(({ mode, name, oid }) => {
      const old = earlier.find((entry) => entry.name === name && entry.mode === mode);
      const inner = path + Buffer.from(name, 'latin1').toString() + (mode === FOLDER_MODE ? '/' : '');
      const kept = this.#patch(oid, old?.oid, commit, inner);
      return kept === undefined ? [] : [Buffer.from(`${mode} ${name}\0`, 'latin1'), Buffer.from(kept, 'hex')];
    });
    return parts.length === 0 ? undefined : this.#writeTree(Buffer.concat(parts));
  }

  #writeTree(input: Buffer): string {
    const oid = objectId(this.repo, input, 'tree');
    if (this.evidence.graph.present.has(oid)) return oid;
    return gitText(this.repo, ['hash-object', '-w', '--literally', '-t', 'tree', '--stdin'], { input });
  }
}

/** A write gives the reflog its commit's subject. */
function writtenSubject(entry: ReflogEntry | undefined): string | undefined {
  return entry?.message?.includes(SKIP_CI) ? subjectOf(messageInReflog(entry.message)) : undefined;
}
