// Which versions a changed export may have started from, and what besides their distance speaks for one of them.
import type { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import type { TableDefinition } from '../../merge/table.js';
import { findBlobs } from '../git/objects.js';
import type { Store } from '../store/store.js';
import type { Tree } from '../records/tree.js';
import { type GitVersion, indexedAt, oldVersions, readVersion } from './git-versions.js';
import { type Candidate, candidateOf, nearestOf, ownCandidates } from './nearest-base.js';
import { poppedOnto } from './popped.js';
import type { ChangedExport } from './scan.js';
import type { ExportState } from './state.js';

export interface BaseSearch {
  store: Store;
  state: ExportState;
  tree: Tree;
}

interface Nearest {
  nearest: Candidate[];
  contents: Candidate[];
}

export function findNearest(
  context: BaseSearch,
  changed: ChangedExport,
  versions: GitVersion[],
  isHeldByGit: boolean,
): Nearest {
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
  const candidates = [...safestFirst(contents), ...unfinished, ...versions.map(fromGit)];
  const nearest = gitsFirstIfCheckedOut(context, changed, nearestOf(table, file, candidates.filter(sharesRecords)));
  if (isHeldByGit || !mayBeOldVersion(store, changed, nearest[0])) return { nearest, contents };
  const old = oldVersions(store, changed.gitPath);
  store.blobs.preload(old.map(({ blob }) => blob));
  const read = ({ blob }: GitVersion): TableFile => readVersion(store, blob, file);
  const [own, head] = [nearest.find(({ version }) => !version), versions.find(({ kind }) => kind === 'commit')];
  const mayBePopped = own && head && changed.mayBeFromGit && isKnownToGit(store, changed);
  const popped = mayBePopped ? old.map((start) => poppedOnto(table, file, own, read(start), read(head))) : [];
  return {
    nearest: nearestOf(table, file, [...nearest, ...popped, ...old.map(fromGit).filter(sharesRecords)]),
    contents,
  };
}

/**
 * An old copy with a note is as near to the export that had none as to the next, where a sync brought another note.
 * From the later one it would replace that note unseen, so the earlier comes first. But a writer knows its own saves.
 */
function safestFirst([last, ...earlier]: readonly Candidate[]): Candidate[] {
  const saved = earlier.filter(({ wasFromOutside }) => wasFromOutside);
  const exported = earlier.filter(({ wasFromOutside }) => !wasFromOutside);
  return last ? [last, ...saved, ...exported.toReversed()] : [];
}

/**
 * The ledger has priority 1 and a label, and HEAD has neither. A file with priority 1 and no label is one change from
 * each. If git has put its version there since we last looked, the writer started from that, and removed nothing.
 */
function gitsFirstIfCheckedOut(
  { store, state }: BaseSearch,
  changed: ChangedExport,
  nearest: Candidate[],
): Candidate[] {
  const [own, gits] = [nearest.filter(({ version }) => !version), nearest.filter(({ version }) => version)];
  if (own.length === 0 || gits.length === 0 || !changed.mayBeFromGit) return nearest;
  const lastSeenAt = state.entries.get(changed.path)?.modifiedAt ?? 0;
  return (indexedAt(store.repo, changed.gitPath) ?? 0) > lastSeenAt + 1 ? [...gits, ...own] : nearest;
}

/**
 * The Go program reads the file under its lock just before it writes, and moves the time of all that it changes.
 * What it adds is new, so a record that only an earlier content had is from an old copy.
 */
export function isFreshRewrite(
  table: TableDefinition,
  [last, ...earlier]: readonly Candidate[],
  file: TableFile,
): boolean {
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
function mayBeOldVersion(store: Store, changed: ChangedExport, base: Candidate | undefined): boolean {
  if (!base || base.differing.size === 0) return false;
  return [...base.differing.keys()].some((id) => !changed.file.rows.has(id)) || isKnownToGit(store, changed);
}

function isKnownToGit({ repo }: Store, { oid }: ChangedExport): boolean {
  return findBlobs(repo, [oid])[0] !== undefined;
}
