import { sameRow } from '../../merge/equality.js';
import { mergeChanges } from '../../merge/merge-changes.js';
import type { Change, Placed } from '../../merge/table.js';
import type { Conflict, Rename, Strategy } from '../../merge/types.js';
import { BOOKKEEPING, TAGS } from '../records/bookkeeping.js';
import { withoutStandIn } from '../records/conflicts/no-base.js';
import { uniqueConflicts } from '../records/conflicts/unique-rows.js';
import { Draft, type WrittenFiles } from '../records/draft.js';
import { fieldsThatDiffer } from '../records/known-lines.js';
import { relinkRestored } from '../records/links/restored-links.js';
import { withNewStamp } from '../records/stamps.js';
import {
  activeTombstone,
  alignTombstone,
  findTombstone,
  keepIfDisplaced,
  newTombstones,
} from '../records/tombstones.js';
import { mentionsIn, type Tree } from '../records/tree.js';
import { type ComparedFiles, diffTrees, type TableChange } from '../records/tree-diff.js';
import { withSameIds } from './same-ids.js';
import { touchedByUs, type TreesToMerge, withSharedPast } from './shared-past.js';
import { keepRowsOfSurvivors } from './survivors.js';
import { mergeUnknownFiles } from './unknown-files.js';

export interface MergeOptions extends Omit<TreesToMerge, 'ours'> {
  strategy: Strategy;
  /** After a purge: nothing that the remote dropped may come back, not even inside a conflict. */
  acceptsRewrite?: boolean;
}

export interface MergedTree {
  /** On top of theirs. The conflicts are not stored in it yet. */
  draft: Draft;
  conflicts: Conflict[];
  renamed: Rename[];
  /** The records that both sides changed. */
  combined: TableChange[];
  /** Our versions of records that the merge changed, which may live on in exports. */
  absorbed: { table: string; line: Placed }[];
}

/** Merges any number of our trees with one base and one remote tree, and does no file's work twice. */
export class TreeMerger {
  readonly #compared: ComparedFiles = new Map();
  readonly #written: WrittenFiles = new Map();

  constructor(readonly options: MergeOptions) {}

  merge(ourTree: Tree): MergedTree {
    const given = { base: this.options.base, ours: ourTree, theirs: this.options.theirs };
    const { trees, followed } = withSameIds(given, this.options);
    const sides = { ...this.options, ...trees };
    const { base, ours, theirs, acceptsRewrite, isRewritten } = sides;
    const changes = diffTrees(base, ours, this.#compared);
    const tombstones = newTombstones(changes);
    const deletions = tombstones.filter((tombstone) => !tombstone.restored);
    const { tree, conflicts } = mergeUnknownFiles(sides);
    const result: MergedTree = { draft: new Draft(tree), conflicts, renamed: [], combined: [], absorbed: [] };
    theirs.preload(base.changedPaths(ours));
    const tables = new Set([...changes.keys(), ...[...deletions, ...touchedByUs(sides)].map(({ table }) => table)]);
    // Renames must be known before the tables that refer to the renamed records are merged.
    for (const table of [...tables].toSorted(
      (first, second) => referenceDepth(ours, first) - referenceDepth(ours, second),
    )) {
      const own = changes.get(table) ?? new Map<string, Change>();
      const shared = BOOKKEEPING.has(table) ? undefined : withSharedPast(sides, table, own, deletions);
      mergeTable(sides, result, table, shared?.changes ?? own);
      for (const conflict of shared?.conflicts ?? []) result.conflicts.push(conflict);
    }
    result.renamed.unshift(...followed);
    keepRowsOfSurvivors(sides, result);
    for (const [table, written] of result.draft.changes) {
      if (!BOOKKEEPING.has(table)) for (const id of written.keys()) alignTombstone(result.draft, table, id);
    }
    for (const tombstone of tombstones) {
      const { table, record_id } = tombstone;
      alignTombstone(result.draft, table, record_id);
      // The two sides may have deleted different records under this id.
      for (const side of [tombstone, findTombstone(theirs, table, record_id)])
        if (side) keepIfDisplaced(result.draft, side);
    }
    for (const conflict of relinkRestored(result.draft)) result.conflicts.push(conflict);
    for (const conflict of uniqueConflicts(sides, result.draft)) result.conflicts.push(conflict);
    if (acceptsRewrite || isRewritten) for (const conflict of result.conflicts) conflict.base = null;
    return result;
  }

  toTree(draft: Draft): Tree {
    // The files written so far are edits of theirs as it was given, before any id in it changed.
    const isAsGiven = draft.base.changedPaths(this.options.theirs).every((path) => !draft.base.tableAt(path));
    return draft.toTree(isAsGiven ? this.#written : undefined);
  }
}

function mergeTable(
  sides: MergeOptions & TreesToMerge,
  result: MergedTree,
  table: string,
  changes: Map<string, Change>,
): void {
  const { base, ours, theirs, acceptsRewrite } = sides;
  const isPurged = (id: string, { before }: Change): boolean =>
    before !== undefined && !theirs.find(table, id, before.path) && !activeTombstone(theirs, table, id);
  // A definition that only one side has stored counts for both.
  const definition = (ours.define(table).isStored ? ours : theirs).define(table);
  const { writes, outcomes, conflicts, renamed } = mergeChanges({
    table: definition,
    changes: acceptsRewrite ? new Map([...changes].filter(([id, change]) => !isPurged(id, change))) : changes,
    base: base.finder(table),
    theirs: theirs.finder(table),
    mentioning: mentionsIn(table, base, theirs),
    strategy: table === TAGS ? 'theirs' : sides.strategy,
    renamed: result.renamed,
  });
  for (const [id, placed] of writes) result.draft.set(table, id, placed, (changes.get(id)?.before ?? placed)?.path);
  for (const conflict of conflicts) result.conflicts.push(withoutStandIn(conflict));
  for (const rename of renamed) result.renamed.push(rename);
  for (const [id, outcome] of BOOKKEEPING.has(table) ? [] : outcomes) {
    if (outcome !== 'changed-by-both' && outcome !== 'deleted-against-edited') continue;
    const our = changes.get(id)?.after;
    const [their, merged] = [theirs, result.draft].map((source) => source.find(table, id, our?.path));
    if (our && their && merged && !sameRow(merged.row, our.row)) {
      const isTheirs = fieldsThatDiffer(merged, their).length === 0;
      result.draft.set(table, id, isTheirs ? their : withNewStamp(definition, merged, [our, their]));
      result.absorbed.push({ table, line: our });
    }
    if (merged) result.combined.push({ table, id, before: merged, after: merged });
  }
}

/** How long a table's longest chain of references is: issues 0, their runs 1, the runs' steps 2. A circle ends a chain. */
function referenceDepth(tree: Tree, table: string): number {
  const depths = new Map<string, number>();
  const depthOf = (name: string): number => {
    const known = depths.get(name);
    if (known !== undefined) return known;
    depths.set(name, 0);
    const targets = (tree.define(name).references ?? []).filter((reference) => reference.table !== name);
    const depth = Math.max(0, ...targets.map((reference) => depthOf(reference.table) + 1));
    depths.set(name, depth);
    return depth;
  };
  return depthOf(table);
}
