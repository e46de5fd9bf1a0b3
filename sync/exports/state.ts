import type { BigIntStats } from 'node:fs';
import { join } from 'node:path';
import { CLOCK_TICK, readBytes, readState, replaceFile, signatureOf, statOf } from '../disk/files.js';
import { readHead } from '../git/refs.js';
import type { Store } from '../store/store.js';
import type { Tree } from '../records/tree.js';
import { BaseCopies, type Content } from './base-copies.js';
import { EarlierVersions, type ReverseDeltas } from './earlier-versions.js';
import { withoutAliases } from '../disk/same-file.js';

// An older program may have left no count, and so at least one content that is not known.
const UNCOUNTED = 1;

/** What a checkout remembers of one export. */
export interface ExportEntry extends FileDescription {
  /** Where it is in the checkout, if `artifact_path` puts it elsewhere than the ledger does. */
  at?: string | undefined;
  /** The content last taken in or written. None while the file is missing or empty. */
  seen?: string | undefined;
  /** What `seen` was before the file went missing. An editor may still hold it. */
  lastSeen?: string | undefined;
  /** How many contents it has had before. */
  serial?: number | undefined;
  /** The ledger's version that the file agrees with; '' when the ledger has none. */
  agrees?: string | undefined;
  /** `clean` when the file is as git has it. */
  tracked?: 'clean' | 'modified' | undefined;
  /** The commit that HEAD was at when git's versions were last read. */
  codeCommit?: string | undefined;
  /** It is out of date but tracked, as of that version of git's index. */
  heldAt?: string | undefined;
}

export interface FileDescription {
  stat: string;
  /** It was written so shortly before we looked that another write might not change its time. */
  isRacy?: boolean | undefined;
}

export interface SeenExport extends Content {
  /** In the ledger. */
  path: string;
  description: FileDescription;
  tracked?: ExportEntry['tracked'];
}

/** What one checkout last exported. Losing it loses nothing: every file is then seen for the first time. */
export class ExportState {
  readonly entries: Map<string, ExportEntry>;
  /** The contents that this process has seen. */
  readonly contents = new Map<string, Buffer>();
  /** The ledger's branch that the exports showed. */
  readonly branch: string | undefined;
  readonly #folder: string;
  readonly #copies: BaseCopies;
  #saved: string;
  #code: { commit: string | undefined } | undefined;

  constructor(
    readonly store: Store,
    readonly isInMemory = false,
  ) {
    this.#folder = join(store.repo.gitDir, 'specledger');
    this.#copies = new BaseCopies(store.repo, join(this.#folder, 'bases'));
    const state = readState<{ branch?: string; files?: Record<string, ExportEntry> } | null>(
      join(this.#folder, 'exports.json'),
    );
    this.branch = state?.branch;
    this.entries = new Map(Object.entries(state?.files ?? {}));
    this.#saved = this.#serialize(this.branch ?? store.branch);
  }

  /** Every path that has, had or should have an export, with its `stat`. Of two paths to one file, one is left out. */
  survey(tree: Tree): Map<string, BigIntStats | undefined> {
    const { repo, schema } = this.store;
    if (repo.checkout === undefined) return new Map();
    const found = schema.findExports(repo.checkout).flatMap((at) => schema.ledgerPath(at) ?? []);
    const paths = [...new Set([...found, ...this.entries.keys(), ...tree.entries.keys()])]
      .filter((path) => schema.tableAt(path) !== undefined)
      .toSorted();
    const isKnown = (path: string): boolean => this.entries.has(path) || tree.entries.has(path);
    return withoutAliases(paths, (path) => this.locate(path), isKnown);
  }

  get codeCommit(): string | undefined {
    this.#code ??= { commit: readHead(this.store.repo) };
    return this.#code.commit;
  }

  /** Relative to the checkout. */
  place(path: string): string {
    const entry = this.entries.get(path);
    return entry ? (entry.at ?? path) : this.store.schema.exportPath(path);
  }

  locate(path: string): string {
    return `${this.store.repo.root}/${this.place(path)}`;
  }

  /** True when there is nothing to take in and nothing to export. It costs a `stat` for each file. */
  isCurrent(tree: Tree, writesTracked: boolean): boolean {
    const index = this.indexSignature();
    if (this.entries.size > 0 && this.branch !== this.store.branch) return false;
    return [...this.survey(tree)].every(([path, stat]) => {
      const entry = this.entries.get(path);
      const wanted = tree.readable(path)?.oid ?? '';
      if (!entry) return !stat && wanted === '';
      const needsExport = entry.agrees !== wanted && (writesTracked || entry.heldAt !== index);
      return !needsExport && this.#isAsSeen(path, stat) && this.place(path) === this.store.schema.exportPath(path);
    });
  }

  hasOutsideChanges(): boolean {
    return [...this.survey(this.store.emptyTree)].some(([path, stat]) => stat && !this.#isAsSeen(path, stat));
  }

  indexSignature(): string {
    return signatureOf(statOf(join(this.store.repo.gitDir, 'index')));
  }

  /** The last content; and, after a kill in the middle of an export, also the one that was on its way. */
  bases(path: string): Content[] {
    const oid = this.#lastOid(path);
    if (oid === undefined) return [];
    const bytes = this.contents.get(path);
    if (bytes) return [{ oid, bytes }];
    const last = this.#copies.verified(path, oid);
    return last ? [last, ...this.#copies.others(path, oid)] : [];
  }

  /** They lead from the last content to each one before it. */
  reverseDeltas(path: string): ReverseDeltas {
    return this.#earlier(path).reverseDeltas(this.entries.get(path)?.serial ?? UNCOUNTED, this.#lastOid(path) ?? '');
  }

  /** Call before the export is replaced, so that a kill in between can't make our own write look like an edit. */
  keepBase(path: string, content: Content): void {
    if (!this.isInMemory) this.#copies.keep(path, content);
  }

  remember(seen: SeenExport, { agrees, isFromOutside = false }: { agrees?: string; isFromOutside?: boolean }): void {
    const { path, bytes, oid, description, tracked } = seen;
    const at = this.place(path);
    const serial = this.#addToEarlier(seen, isFromOutside);
    this.keepBase(path, seen);
    this.contents.set(path, bytes);
    const before = this.entries.get(path);
    const codeCommit = tracked && this.codeCommit;
    this.entries.set(path, {
      ...description,
      at: at === path ? undefined : at,
      seen: oid,
      serial,
      agrees,
      tracked,
      codeCommit,
    });
    if (before?.seen === oid) return;
    for (const message of this.store.schema.inspectExport(at, bytes)) this.store.notify({ level: 'warning', message });
  }

  /** Notes that the export has no content at that place, which is never a deletion. */
  rememberAbsence(path: string, stat: string, at = this.place(path)): void {
    const { serial, tracked } = this.entries.get(path) ?? {};
    this.entries.set(path, { stat, at: at === path ? undefined : at, lastSeen: this.#lastOid(path), serial, tracked });
  }

  /** Another data branch has its own list of the commits that it has read, so HEAD is read again for it. */
  handOver(): void {
    for (const entry of this.entries.values()) entry.codeCommit = undefined;
    this.save();
  }

  /** Notes that the export is out of date, and stays so because git tracks it. */
  hold(path: string): void {
    if (!this.entries.has(path)) this.rememberAbsence(path, signatureOf(undefined));
    const entry = this.entries.get(path);
    if (entry) entry.heldAt = this.indexSignature();
  }

  save(): void {
    const text = this.#serialize(this.store.branch);
    if (this.isInMemory || text === this.#saved) return;
    replaceFile(join(this.#folder, 'exports.json'), text);
    this.#saved = text;
    for (const path of this.contents.keys()) this.#copies.keepOnly(path, this.#lastOid(path));
  }

  #isAsSeen(path: string, stat: BigIntStats | undefined): boolean {
    const entry = this.entries.get(path);
    if (entry?.stat !== signatureOf(stat)) return false;
    if (!entry.isRacy) return true;
    const copy = entry.seen === undefined ? undefined : this.#copies.read(path, entry.seen);
    return copy?.equals(readBytes(this.locate(path)) ?? Buffer.alloc(0)) === true;
  }

  /** Returns the new serial number. */
  #addToEarlier(newer: SeenExport, isFromOutside: boolean): number {
    const { path } = newer;
    const [oid, serial = UNCOUNTED] = [this.#lastOid(path), this.entries.get(path)?.serial];
    if (oid === undefined) return 0;
    if (oid === newer.oid || this.isInMemory) return serial;
    const bytes = this.contents.get(path) ?? this.store.blobs.cached(oid) ?? this.#copies.verified(path, oid)?.bytes;
    if (bytes) this.#earlier(path).add(serial + 1, { oid, bytes }, newer, isFromOutside);
    return serial + 1;
  }

  #lastOid(path: string): string | undefined {
    const entry = this.entries.get(path);
    return entry?.seen ?? entry?.lastSeen;
  }

  #earlier(path: string): EarlierVersions {
    return new EarlierVersions(join(this.#folder, 'earlier', path));
  }

  #serialize(branch: string): string {
    return JSON.stringify({ branch, files: Object.fromEntries(this.entries) });
  }
}

/** `lookedAt` is the time just before the file was read. */
export function describeFile(stat: BigIntStats, lookedAt: number): FileDescription {
  const tick = stat.mtimeNs % 1_000_000_000n === 0n ? 2000 : CLOCK_TICK;
  const isRacy = stat.size > 0n && Math.abs(lookedAt - Number(stat.mtimeMs)) <= tick;
  return { stat: signatureOf(stat), isRacy };
}

/** Only main writes them: a data branch's records would reach everyone with the next `git commit -a`. */
export function writesTrackedExports({ isMain, options }: Store): boolean {
  return isMain && options.writesTrackedExports;
}
