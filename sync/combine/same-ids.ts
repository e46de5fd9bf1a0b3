// With a second remote or a data branch, a record can get a new id in one merge while others go on using its old one,
// which may name another record by now. Before the three trees are compared, each record gets one id in all of them.
import { fieldOf } from '../../merge/codec/json.js';
import { canonical, isEmpty, sameValue } from '../../merge/equality.js';
import { mapVersions, type Versions } from '../../merge/fields/context.js';
import { RENAMED_FROM } from '../../merge/format-fields.js';
import { follower, replacementId } from '../../merge/id-clash.js';
import type { JsonRecord, Rename } from '../../merge/types.js';
import { Draft } from '../records/draft.js';
import { activeTombstone, copyTombstone, deletionOf, findTombstone } from '../records/tombstones.js';
import { rowsMentioningAny, type Tree } from '../records/tree.js';

type Trees = Versions<Tree>;
type TreeName = keyof Trees;

/** A record that has its new id in at least one of the trees. */
interface Renamed extends Rename {
  record: JsonRecord;
  path: string;
}

const NAMES: readonly TreeName[] = ['base', 'ours', 'theirs'];

/** Returns the trees, and the ids that changed in ours. */
export function withSameIds(given: Trees, { areOursPrivate = false } = {}): { trees: Trees; followed: Rename[] } {
  const records = renamedRecords(given);
  if (records.length === 0) return { trees: given, followed: [] };
  // Their renames come first, since those may free an id that one of our records takes back.
  const isTheirs = (renamed: Renamed): boolean => holds(given.theirs, renamed, renamed.to);
  const cleared = renameIn(
    given,
    records.filter(isTheirs).flatMap((renamed) => inTheWayOf(given, renamed)),
  );
  const first = renameIn(cleared.trees, records.filter(isTheirs));
  // The merge takes back a rename that only we have, as it does if the base lacks the record.
  const isInBase = (renamed: Renamed): boolean =>
    [renamed.from, renamed.to].some((id) => holds(given.base, renamed, id));
  const others = areOursPrivate ? [] : records.filter((renamed) => !isTheirs(renamed) && isInBase(renamed));
  const second = renameIn(
    first.trees,
    others.map((renamed) => (mayTakeOldId(first.trees, renamed) ? reversed(renamed) : renamed)),
  );
  return { trees: second.trees, followed: [...cleared.followed, ...first.followed, ...second.followed] };
}

/** Only files that a side changed are searched: in the others, all three trees have the same ids. */
function renamedRecords(trees: Trees): Renamed[] {
  const { base, ours, theirs } = trees;
  const found = new Map<string, Renamed>();
  const paths = [...new Set([...base.changedPaths(ours), ...base.changedPaths(theirs)])].flatMap((path) => {
    const table = base.tableAt(path);
    const birth = table === undefined ? undefined : theirs.define(table).identity?.birth;
    return table === undefined || birth === undefined ? [] : { path, table, birth };
  });
  base.blobs.preload(paths.flatMap(({ path }) => NAMES.flatMap((name) => trees[name].readable(path) ?? [])));
  for (const { path, table, birth } of paths) {
    for (const tree of NAMES.map((name) => trees[name])) {
      const entry = tree.readable(path);
      if (!entry || !tree.blobs.mentions(entry, RENAMED_FROM)) continue;
      for (const row of tree.file(path).rows.values()) {
        if (!row.bytes.includes(RENAMED_FROM) || row.fault()) continue;
        const [from, born] = [row.value[RENAMED_FROM], fieldOf(row.value, birth)];
        if (typeof from === 'string' && from !== row.id && !isEmpty(born))
          found.set(canonical([table, from, born ?? null]), { table, from, to: row.id, record: row.value, path });
      }
    }
  }
  return [...found.values()];
}

/** Another record of ours may have the new id already. It gets one of its own first, or the two would become one. */
function inTheWayOf({ ours, theirs }: Trees, renamed: Renamed): Renamed[] {
  const { table, from, to } = renamed;
  const [other, { identity }] = [ours.find(table, to), theirs.define(table)];
  if (!other || other.row.fault() || !identity || holds(ours, renamed, to) || !holds(ours, renamed, from)) return [];
  const record = other.row.value;
  const id = replacementId(identity, record, theirs.finder(table), (taken) => ours.find(table, taken) !== undefined);
  return [{ table, from: to, to: id, record, path: other.path }];
}

/** They still have it under its old id, and that is free wherever it has the new one. */
function mayTakeOldId(trees: Trees, renamed: Renamed): boolean {
  const { table, from, to, path } = renamed;
  const isBlocked = (tree: Tree): boolean => holds(tree, renamed, to) && tree.find(table, from, path) !== undefined;
  return holds(trees.theirs, renamed, from) && !isBlocked(trees.base) && !isBlocked(trees.ours);
}

function reversed(renamed: Renamed): Renamed {
  return { ...renamed, from: renamed.to, to: renamed.from };
}

function holds(tree: Tree, { table, record, path }: Renamed, id: string): boolean {
  const [row, birth] = [tree.find(table, id, path)?.row, tree.define(table).identity?.birth];
  return row !== undefined && birth !== undefined && !row.fault() && sameValue(row.value[birth], record[birth]);
}

function renameIn(trees: Trees, records: readonly Renamed[]): { trees: Trees; followed: Rename[] } {
  const renamed = mapVersions(trees, (tree) => renameInTree(tree, records));
  return { trees: mapVersions(renamed, ({ tree }) => tree), followed: renamed.ours.moved };
}

function renameInTree(tree: Tree, records: readonly Renamed[]): { tree: Tree; moved: Rename[] } {
  const draft = new Draft(tree);
  const [moved, followed]: [Rename[], Rename[]] = [[], []];
  for (const renamed of records) {
    const { table, from, to, record, path } = renamed;
    if (holds(tree, renamed, to)) continue;
    if (holds(tree, renamed, from)) {
      if (!tree.find(table, to, path)) moved.push({ table, from, to });
      continue;
    }
    const tombstone = deletionOf(tree, table, { ...record, id: from });
    if (!tombstone || findTombstone(tree, table, to)) continue;
    copyTombstone(draft, tombstone, to);
    // Links that its deletion left behind are still to it, unless another record has taken the id.
    if (activeTombstone(tree, table, from) === tombstone) followed.push({ table, from, to });
  }
  followRenames(draft, [...moved, ...followed]);
  return { tree: draft.toTree(), moved };
}

function followRenames(draft: Draft, renames: readonly Rename[]): void {
  const tree = draft.base;
  for (const table of tree.tables) {
    const definition = tree.define(table);
    const targets = new Set([table, ...(definition.references ?? []).map((reference) => reference.table)]);
    const ids = renames.filter((rename) => targets.has(rename.table)).map(({ from }) => from);
    const follow = follower(definition, renames);
    for (const placed of rowsMentioningAny(tree, table, ids)) {
      const renamed = placed.row.fault() ? placed : follow(placed);
      if (!renamed || renamed === placed) continue;
      draft.set(table, placed.row.id, undefined, placed.path);
      draft.set(table, renamed.row.id, renamed);
    }
  }
}
