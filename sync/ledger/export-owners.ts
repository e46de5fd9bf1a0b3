// An editor may hold an export from before a switch. What it saves belongs to the data branch that it was showing.
import { join } from 'node:path';
import { readState, removeFile, replaceFile } from '../disk/files.js';
import { trackedPaths } from '../exports/git-versions.js';
import { type Candidate, candidateOf, nearestOf, ownCandidates } from '../exports/nearest-base.js';
import { gitPathOf } from '../exports/same-file.js';
import type { ChangedExport } from '../exports/scan.js';
import type { ExportEntry, ExportState } from '../exports/state.js';
import { findUndos } from '../exports/undo.js';
import type { Tree } from '../records/tree.js';
import { writesTrackedExports } from './tracked-exports.js';

/** An export's contents are numbered. Those up to this number, and after the span before, showed that git branch. */
interface Span {
  upTo: number;
  branch: string;
}

// Older contents than these are no longer kept.
const MOST_SPANS = 256;

/** Which branch each earlier content of a checkout's exports showed. Those after the last span show the current one. */
export class ExportOwners {
  readonly #path: string;
  readonly #spans: Map<string, Span[]>;

  constructor(readonly state: ExportState) {
    this.#path = join(state.store.repo.gitDir, 'specledger', 'export-owners.json');
    this.#spans = new Map(Object.entries(readState<Record<string, Span[]> | null>(this.#path) ?? {}));
  }

  /** Call before the exports go from showing `branch` to showing `tree`. */
  noteSwitch(branch: string, tree: Tree): void {
    const { state } = this;
    const gitPathFor = (path: string): string => gitPathOf(state.store.repo.root, state.place(path));
    // An entry learns that its file is tracked only when that changes, so git is asked.
    const tracked = new Set(trackedPaths(state.store.repo, [...state.entries.keys()].map(gitPathFor)));
    for (const [path, entry] of state.entries) {
      const isRight = [entry.agrees, entry.seen].includes(tree.readable(path)?.oid ?? '');
      const passesOn = tracked.has(gitPathFor(path)) && this.#passesOn(path, entry, branch);
      const stays = entry.seen !== undefined && (isRight || passesOn);
      this.#add(path, { upTo: this.#serial(path) - (stays ? 1 : 0), branch });
      // The other branch has seen git's commits of this file, and this one may not have. So it is read again.
      if (entry.tracked === 'clean' && entry.seen !== undefined) state.rememberAbsence(path, 'unread');
    }
    this.#save();
  }

  /** Runs `takeIn`, and notes that the contents which it adds to these exports are those of `branch`. */
  noteSaves(branch: string, files: readonly ChangedExport[], takeIn: () => void): void {
    for (const { path } of files) this.#add(path, { upTo: this.#serial(path), branch: this.state.store.branch });
    takeIn();
    for (const { path } of files) this.#add(path, { upTo: this.#serial(path), branch });
    this.#save();
  }

  /** The branch whose export the file's writer started from. In doubt, that is the current one. */
  ownerOf(changed: ChangedExport, tree: Tree): string {
    const { state } = this;
    const { path, file, table: name, bases, mayBeFromGit } = changed;
    const [spans, current] = [this.#spans.get(path), state.store.branch];
    if (!spans || (mayBeFromGit && state.entries.get(path)?.tracked)) return current;
    const table = tree.define(name);
    const [last, ...unfinished] = bases.map((base) => candidateOf(table, file, base));
    const own = last ? ownCandidates(table, file, last, state.stepsBack(path)) : [];
    const contents = own.map((content) => this.#withoutDroppedLines(changed, content));
    const related = [...contents, ...unfinished].filter(({ differing }) =>
      [...file.rows.keys()].some((id) => !differing.has(id) || differing.get(id)),
    );
    // A value that is typed back makes the file look like an older content. But its writer had the typed one.
    const [nearest] = nearestOf(table, file, related);
    const undone = nearest ? [...findUndos(table, file, nearest, contents).keys()] : [];
    const starts = related.filter(({ differing }) => undone.every((id) => differing.has(id)));
    const owners = nearestOf(table, file, starts).map((content) => {
      // A content that was on its way has no place in the list, and so gets the next number.
      const serial = this.#serial(path) - contents.indexOf(content);
      return spans.find(({ upTo }) => upTo >= serial)?.branch ?? current;
    });
    return owners.includes(current) ? current : (owners[0] ?? current);
  }

  /** The numbers start again when the checkout forgets its exports. */
  forget(): void {
    if (this.#spans.size > 0 && !this.state.isInMemory) removeFile(this.#path);
    this.#spans.clear();
  }

  /** The Go program drops a line that it can't decode. That must not make its rewrite look like a copy from before the line. */
  #withoutDroppedLines({ file, table, hasForeignLock }: ChangedExport, content: Candidate): Candidate {
    if (!hasForeignLock) return content;
    const { schema } = this.state.store;
    const kept = [...content.differing].filter(
      ([id, row]) => !row || file.rows.has(id) || !schema.isDroppedByOthers(table, row),
    );
    return { ...content, differing: new Map(kept) };
  }

  /** Whether a tracked file goes to the next branch as it is. A draft writes none, so it owns one only by an edit there. */
  #passesOn(path: string, { tracked }: ExportEntry, shown: string): boolean {
    const { store } = this.state;
    if (tracked === 'clean' || !writesTrackedExports(store)) return true;
    const isAsItCame = this.#serial(path) === (this.#spans.get(path)?.at(-1)?.upTo ?? -1) + 1;
    return shown !== store.mainBranch && isAsItCame;
  }

  #serial(path: string): number {
    return this.state.entries.get(path)?.serial ?? 0;
  }

  #add(path: string, span: Span): void {
    const spans = this.#spans.get(path) ?? [];
    if (span.upTo > (spans.at(-1)?.upTo ?? -1)) this.#spans.set(path, [...spans, span].slice(-MOST_SPANS));
  }

  #save(): void {
    if (!this.state.isInMemory) replaceFile(this.#path, JSON.stringify(Object.fromEntries(this.#spans)));
  }
}
