import type { Store } from '../store/store.js';
import { type BaseSearch, findNearest, isFreshRewrite } from './find-base.js';
import { currentVersions, type GitVersion, oldVersions, readVersion } from './git-versions.js';
import { editsSince } from './hand-step.js';
import { sameRecords } from './same-records.js';
import type { ChangedExport } from './scan.js';
import type { SeenVersions } from './seen-versions.js';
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

interface Context extends BaseSearch {
  seen: SeenVersions;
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

function findOldVersion(store: Store, { gitPath, oid }: ChangedExport): GitVersion | undefined {
  return oldVersions(store, gitPath).find(({ blob }) => blob.oid === oid);
}
