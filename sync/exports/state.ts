import type { BigIntStats } from 'node:fs';
import { join } from 'node:path';
import { listFolder, readBytes, readState, removeFile, replaceFile, signatureOf, statOf } from '../disk/files.js';
import { objectId } from '../git/objects.js';
import type { Ledger } from '../ledger.js';
import type { Tree } from '../store/tree.js';

/** What a checkout remembers of one export. */
export interface ExportEntry {
  stat: string;
  /** Tells a file that was made anew from one that was written over. */
  birth?: string;
  /** It was written so shortly before we looked that another write might not change its time. */
  isRacy?: boolean;
  /** The content last taken in or written, which is the base of the next edit. None while the file is missing or empty. */
  seen?: string | undefined;
  /** The ledger's version that the file agrees with; '' when the ledger has none. */
  agrees?: string | undefined;
  /** `clean` when the file is as git has it. */
  tracked?: 'clean' | 'modified' | undefined;
  /** It is out of date but tracked, as of that version of git's index. */
  heldAt?: string | undefined;
}

export interface SeenExport {
  path: string;
  bytes: Buffer;
  oid: string;
  stat: BigIntStats;
  tracked?: ExportEntry['tracked'];
}

/** What one checkout last exported. Losing it loses nothing: every file is then seen for the first time. */
export class ExportState {
  readonly entries: Map<string, ExportEntry>;
  /** The contents that this session has seen. */
  readonly contents = new Map<string, Buffer>();
  readonly #folder: string;
  readonly #saved: string;

  constructor(
    readonly ledger: Ledger,
    readonly isInMemory = false,
  ) {
    this.#folder = join(ledger.repo.gitDir, 'specledger');
    const state = readState<{ branch?: string; files?: Record<string, ExportEntry> } | null>(
      join(this.#folder, 'exports.json'),
    );
    const files = state?.branch === ledger.branch ? Object.entries(state.files ?? {}) : [];
    this.entries = new Map(files.filter(([path]) => ledger.schema.tableAt(path) !== undefined));
    this.#saved = this.#serialize();
  }

  /** Every path that has, had or should have an export. */
  paths(tree: Tree): string[] {
    const { repo, schema } = this.ledger;
    if (repo.checkout === undefined) return [];
    const inLedger = [...tree.entries.keys()].filter((path) => schema.tableAt(path) !== undefined);
    return [...new Set([...schema.findExports(repo.checkout), ...this.entries.keys(), ...inLedger])].toSorted();
  }

  locate(path: string): string {
    return `${this.ledger.repo.root}/${path}`;
  }

  /** True when there is nothing to take in and nothing to export. It costs a `stat` for each file. */
  isCurrent(tree: Tree, writesTracked: boolean): boolean {
    const index = this.indexSignature();
    return this.paths(tree).every((path) => {
      const entry = this.entries.get(path);
      const wanted = tree.readable(path)?.oid ?? '';
      const stat = signatureOf(statOf(this.locate(path)));
      if (!entry) return stat === 'absent' && wanted === '';
      if (entry.stat !== stat || (entry.agrees !== wanted && (writesTracked || entry.heldAt !== index))) return false;
      return (
        !entry.isRacy ||
        (entry.seen !== undefined &&
          readBytes(this.#basePath(path, entry.seen))?.equals(readBytes(this.locate(path)) ?? Buffer.alloc(0)) === true)
      );
    });
  }

  indexSignature(): string {
    return signatureOf(statOf(join(this.ledger.repo.gitDir, 'index')));
  }

  /** The last export; and, after a kill in the middle of an export, also the one that was on its way. */
  bases(path: string): { oid: string; bytes: Buffer }[] {
    const seen = this.entries.get(path)?.seen;
    const current = seen === undefined ? undefined : this.contents.get(path);
    if (seen !== undefined && current) return [{ oid: seen, bytes: current }];
    const oids = listFolder(this.#baseFolder(path)).filter(
      (oid) => oid === seen || (seen !== undefined && /^[0-9a-f]+$/.test(oid)),
    );
    return oids
      .toSorted((first, second) => Number(second === seen) - Number(first === seen))
      .map((oid) => ({ oid, bytes: readBytes(this.#basePath(path, oid)) ?? Buffer.alloc(0) }))
      .filter(({ oid, bytes }) => objectId(this.ledger.repo, bytes) === oid);
  }

  /** Call before the export is replaced, so that a kill in between can't make our own write look like an edit. */
  keepBase(path: string, oid: string, bytes: Buffer): void {
    const copy = this.#basePath(path, oid);
    if (!this.isInMemory && statOf(copy)?.size !== BigInt(bytes.length)) replaceFile(copy, bytes);
  }

  remember({ path, bytes, oid, stat, tracked }: SeenExport, agrees?: string): void {
    this.keepBase(path, oid, bytes);
    this.contents.set(path, bytes);
    this.entries.set(path, { ...describeFile(stat), seen: oid, agrees, tracked });
    for (const message of this.ledger.schema.inspectExport(path, bytes))
      this.ledger.notify({ level: 'warning', message });
  }

  save(): void {
    const text = this.#serialize();
    if (this.isInMemory || text === this.#saved) return;
    replaceFile(join(this.#folder, 'exports.json'), text);
    for (const path of this.contents.keys()) {
      for (const name of listFolder(this.#baseFolder(path)))
        if (name !== this.entries.get(path)?.seen) removeFile(this.#basePath(path, name));
    }
  }

  #serialize(): string {
    return JSON.stringify({ branch: this.ledger.branch, files: Object.fromEntries(this.entries) });
  }

  #baseFolder(path: string): string {
    return join(this.#folder, 'bases', path);
  }

  #basePath(path: string, oid: string): string {
    return join(this.#baseFolder(path), oid);
  }
}

export function describeFile(stat: BigIntStats | undefined): Pick<ExportEntry, 'stat' | 'birth' | 'isRacy'> {
  if (!stat) return { stat: signatureOf(stat) };
  const tick = stat.mtimeNs % 1_000_000_000n === 0n ? 2000 : 20;
  const isRacy = stat.size > 0n && Math.abs(Date.now() - Number(stat.mtimeMs)) <= tick;
  return { stat: signatureOf(stat), birth: `${stat.ino}:${stat.birthtimeNs}`, isRacy };
}
