import { isUtf8 } from 'node:buffer';
import type { Conflict, Side } from '../../merge/types.js';
import { listCommits } from '../git/commits.js';
import { sameEntry } from '../git/objects.js';
import { readPreviousEntries } from '../git/patches.js';
import type { RecordHistory } from '../store/record-history.js';
import { wholeRecordConflict } from '../records/conflicts.js';
import { FORMAT_PATH } from '../records/format.js';
import type { Tree } from '../records/tree.js';
import type { RewrittenSides } from './rewritten-sides.js';
import type { LostHistory, TreesToMerge } from './shared-past.js';

/** Stands for the table in conflicts and reports about a file that this version doesn't know. */
export const FILE_TABLE = 'file';

/** How a rewritten remote's version of a file stands to ours. After a squash it may be `unknown`. */
export type FileStanding = 'gone' | 'rewound' | 'forked' | 'ahead' | 'unknown';

/** Such files go whole. When both sides changed one, the published version stays, and ours is a conflict. */
export function mergeUnknownFiles(sides: TreesToMerge & { lostHistory?: LostHistory | undefined }): {
  tree: Tree;
  conflicts: Conflict[];
} {
  const { base, ours, theirs } = sides;
  const taken: string[] = [];
  const conflicts: Conflict[] = [];
  for (const path of base.changedPaths(ours)) {
    if (ours.tableAt(path) !== undefined || sameEntry(ours.entries.get(path), theirs.entries.get(path))) continue;
    if (sameEntry(base.entries.get(path), theirs.entries.get(path))) taken.push(path);
    else if (path !== FORMAT_PATH) {
      const standing = sides.lostHistory ? standingOf(sides, path) : 'forked';
      if (standing === 'rewound') taken.push(path);
      else if (standing !== 'ahead') conflicts.push(fileConflict(sides, path));
    }
  }
  const tree = taken.length > 0 ? theirs.with(taken.map((path) => [path, ours.entries.get(path)])) : theirs;
  return { tree, conflicts };
}

/** Each unknown file of ours that differs on the rewritten remote. */
export function compareUnknownFiles(sides: RewrittenSides): { path: string; standing: FileStanding }[] {
  const { ours, theirs } = sides;
  return ours
    .changedPaths(theirs)
    .filter((path) => path !== FORMAT_PATH && ours.tableAt(path) === undefined && ours.entries.has(path))
    .map((path) => ({ path, standing: standingOf(sides, path) }));
}

export function fileConflict({ ours, theirs }: Record<Side, Tree>, path: string): Conflict {
  const content = (tree: Tree): string | null => {
    const bytes = tree.bytes(path);
    if (!bytes) return null;
    return isUtf8(bytes) ? bytes.toString() : `base64:${bytes.toString('base64')}`;
  };
  const versions = { ours: content(ours), theirs: content(theirs) };
  return wholeRecordConflict({
    table: FILE_TABLE,
    record_id: path,
    file: path,
    kind: 'value',
    ...versions,
    kept: 'theirs',
  });
}

function standingOf({ ours, theirs, histories }: RewrittenSides, path: string): FileStanding {
  const [our, their] = [ours, theirs].map((tree) => tree.entries.get(path)?.oid);
  if (their === undefined) return 'gone';
  // Only the mode differs.
  if (our === their) return 'ahead';
  const [ourPast, theirPast] = [replacedVersions(histories.ours, path), replacedVersions(histories.theirs, path)];
  const [onlyOurs, onlyTheirs] = [withoutCommitsOf(theirPast, ourPast), withoutCommitsOf(ourPast, theirPast)];
  if (onlyTheirs.has(our)) return 'ahead';
  if (new Set(ourPast.values()).has(their)) return 'rewound';
  return [...onlyTheirs].some((oid) => onlyOurs.has(oid)) ? 'forked' : 'unknown';
}

/** For each commit that changed the file, the content that it replaced. */
function replacedVersions({ store, range }: RecordHistory, path: string): Map<string, string> {
  if (range.length === 0) return new Map();
  const commits = listCommits(store.repo, ['--first-parent', ...range], [path]).filter(
    ({ parents }) => parents.length > 0,
  );
  return new Map(
    [...readPreviousEntries(store.repo, commits)].flatMap(([commit, entries]) => {
      const replaced = entries.get(path);
      return replaced ? [[commit, replaced.oid] as const] : [];
    }),
  );
}

function withoutCommitsOf(other: Map<string, string>, past: Map<string, string>): Set<string | undefined> {
  return new Set([...past].flatMap(([commit, oid]) => (other.has(commit) ? [] : oid)));
}
