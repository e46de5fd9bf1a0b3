import type { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import type { TableDefinition } from '../../merge/table.js';
import { findBlobs } from '../git/objects.js';
import type { Store } from '../store/store.js';
import type { Tree } from '../records/tree.js';
import { currentVersions, type GitVersion, indexedAt, oldVersions, readVersion } from './git-versions.js';
import { editsSince } from './hand-step.js';
import { type Candidate, candidateOf, nearestOf, ownCandidates } from './nearest-base.js';
import { sameRecords } from './same-records.js';
import type { ChangedExport } from './scan.js';
import type { SeenVersions } from './seen-versions.js';
import type { ExportState } from './state.js';
import type { Edit } from './step.js';

/** What a changed export means. */
export interface Reading extends ChangedExport {
  /** Where its writer started: from a version that git holds, which it still is; the last content; or an older one. */
  base: 'git' | 'last' | 'older' | 'none';
  /** Git's versions whose changes come first. */
  unseen: GitVersion[];
  nowSeen: GitVersion[];
  /** What the writer changed since. */
  edits: Edit[];
  /** Records that the last content had and this one lacks. */
  missing: string[];
  /** Records with a newer time that still hold an older base's values. Those may have been set back on purpose. */
  doubtful: string[];
}

interface Context {
  store: Store;
  state: ExportState;
  seen: SeenVersions;
  tree: Tree;
}

export function readExports(context: Context, changed: readonly ChangedExport[]): Reading[] {
  const { store } = context;
  const versions = currentVersions(
    store.repo,
    changed.map(({ gitPath }) => gitPath),
  );
  store.blobs.preload(versions.flat().map(({ blob }) => blob));
  return changed.map((file, index) => readExport(context, file, versions[index] ?? []));
}

function readExport(context: Context, changed: ChangedExport, versions: GitVersion[]): Reading {
  const { store, seen, tree } = context;
  const { path, file, bases, isWrittenInPlace } = changed;
  const equal = versions.filter(({ blob }) => sameRecords(readVersion(store, blob, file), file));
  // The other side of a merge counts only if the file was made from it.
  const adopted = versions.filter((version) => version.kind === 'commit' || !version.isMergeSide);
  const reading = (base: Reading['base'], taken: GitVersion[], edits: Edit[] = []): Reading => {
    const nowSeen = [...new Set([...adopted, ...taken])].filter((version) => !seen.has(path, version));
    return {
      ...changed,
      tracked: versions.length === 0 ? undefined : equal.length > 0 ? 'clean' : 'modified',
      base,
      nowSeen,
      unseen: nowSeen.filter((version) => base === 'git' || !equal.includes(version)),
      edits,
      doubtful: [],
      missing: [...(bases[0]?.rows.keys() ?? [])].filter((id) => !file.rows.has(id)),
    };
  };
  // Git replaces files. One that was written in place and then staged is an edit, and its base is known more exactly.
  if (equal.length > 0 && !isWrittenInPlace) return reading('git', equal);
  if (changed.oid === tree.entries.get(path)?.oid) return reading('last', []);

  const others = versions.filter((version) => !equal.includes(version));
  const { nearest, contents } = findNearest(context, changed, others, equal.length > 0);
  const [base, ...asNear] = nearest;
  if (!base) return equal.length > 0 ? reading('git', equal) : reading('none', []);
  const isHeldByGit = equal.length > 0;
  const table = tree.define(changed.table);
  const committed = versions.map(({ blob }) => readVersion(store, blob, file));
  const edits = editsSince({
    store,
    tree,
    table,
    changed,
    nearest: [base, ...asNear],
    contents,
    committed,
    isHeldByGit,
  });
  // Typing a value back gives an old file too, but one that lacks nothing else.
  const lacksMore = edits.length > 0 && base.differing.size === 0 && (contents[0]?.differing.size ?? 0) > edits.length;
  const restored = lacksMore && !isWrittenInPlace ? findOldVersion(store, changed) : undefined;
  if (restored) return reading('git', [restored]);
  const isRestored = base.version !== undefined && base.differing.size === 0;
  const kind = isRestored ? 'git' : base === contents[0] ? 'last' : 'older';
  const isDoubtful = kind === 'older' && !base.version && isFreshRewrite(table, contents, file);
  const doubtful = isDoubtful ? edits.filter(({ isUndo }) => !isUndo).map(({ id }) => id) : [];
  return { ...reading(kind, base.version ? [base.version] : [], edits), doubtful };
}

interface Nearest {
  nearest: Candidate[];
  contents: Candidate[];
}

function findNearest(context: Context, changed: ChangedExport, versions: GitVersion[], isHeldByGit: boolean): Nearest {
  const { store, state, tree } = context;
  const { path, file, bases } = changed;
  const table = tree.define(changed.table);
  // A file that has none of a version's records was started anew, as the Go program does after `git clean`.
  const sharesRecords = ({ differing }: Candidate): boolean =>
    [...file.rows.keys()].some((id) => !differing.has(id) || differing.get(id));
  const fromGit = (version: GitVersion): Candidate => ({
    ...candidateOf(table, file, readVersion(store, version.blob, file)),
    version,
  });
  const [last, ...unfinished] = bases.map((base) => candidateOf(table, file, base));
  const contents = last ? ownCandidates(table, file, last, state.stepsBack(path)) : [];
  if (contents[0] && changed.hasForeignLock && !changed.mayBeFromGit && isFreshRewrite(table, contents, file))
    return { nearest: [contents[0]], contents };
  const candidates = [...contents, ...unfinished, ...versions.map(fromGit)];
  const nearest = gitsFirstIfCheckedOut(context, changed, nearestOf(table, file, candidates.filter(sharesRecords)));
  if (isHeldByGit || !mayBeOldVersion(store, changed, nearest[0])) return { nearest, contents };
  const old = oldVersions(store, changed.gitPath);
  store.blobs.preload(old.map(({ blob }) => blob));
  return { nearest: nearestOf(table, file, [...nearest, ...old.map(fromGit).filter(sharesRecords)]), contents };
}

/**
 * The ledger has priority 1 and a label, and HEAD has neither. A file with priority 1 and no label is one change from
 * each. If git has put its version there since we last looked, the writer started from that, and removed nothing.
 */
function gitsFirstIfCheckedOut({ store, state }: Context, changed: ChangedExport, nearest: Candidate[]): Candidate[] {
  const [own, gits] = [nearest.filter(({ version }) => !version), nearest.filter(({ version }) => version)];
  if (own.length === 0 || gits.length === 0 || !changed.mayBeFromGit) return nearest;
  const lastSeenAt = state.entries.get(changed.path)?.modifiedAt ?? 0;
  return (indexedAt(store.repo, changed.gitPath) ?? 0) > lastSeenAt + 1 ? [...gits, ...own] : nearest;
}

function findOldVersion(store: Store, { gitPath, oid }: ChangedExport): GitVersion | undefined {
  return oldVersions(store, gitPath).find(({ blob }) => blob.oid === oid);
}

/**
 * The Go program reads the file under its lock just before it writes, and moves the time of all that it changes.
 * What it adds is new, so a record that only an earlier content had is from an old copy.
 */
function isFreshRewrite(table: TableDefinition, [last, ...earlier]: readonly Candidate[], file: TableFile): boolean {
  const wasThere = (row: Row): boolean =>
    earlier.some(({ differing }) => {
      const then = differing.has(row.id) ? differing.get(row.id) : row;
      return then !== undefined && !areDistinct(table, then, row);
    });
  const isFresh = ([id, before]: [string, Row | undefined]): boolean => {
    const after = file.rows.get(id);
    return after !== undefined && (before ? compareAge(after.value, before.value) > 0 : !wasThere(after));
  };
  return last !== undefined && [...last.differing].every(isFresh);
}

/** The code's whole history is searched only before a deletion, or for bytes that git is known to have. */
function mayBeOldVersion({ repo }: Store, { file, oid }: ChangedExport, base: Candidate | undefined): boolean {
  if (!base || base.differing.size === 0) return false;
  return [...base.differing.keys()].some((id) => !file.rows.has(id)) || findBlobs(repo, [oid])[0] !== undefined;
}
