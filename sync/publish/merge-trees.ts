import { mergeChanges } from '../../merge/merge-changes.js';
import type { Change } from '../../merge/table.js';
import type { Conflict, Rename, Strategy } from '../../merge/types.js';
import { sameEntry } from '../git/objects.js';
import { BOOKKEEPING, TAGS } from '../store/bookkeeping.js';
import { wholeRecordConflict } from '../store/conflicts.js';
import { Draft, type WrittenFiles } from '../store/draft.js';
import { FORMAT_PATH } from '../store/format.js';
import { relinkRevived } from '../store/revived.js';
import { activeTombstone, alignTombstone, newTombstones } from '../store/tombstones.js';
import { type ComparedFiles, diffTrees, type TableChange } from '../store/tree-diff.js';
import { mentionsIn, type Tree } from '../store/tree.js';
import { doubtfulRemovals } from './doubtful-removals.js';
import { type Sides, withSharedPast } from './shared-past.js';

export interface MergeOptions extends Omit<Sides, 'ours'> {
  strategy: Strategy;
  /** After a purge: nothing that the remote dropped may come back, not even inside a conflict. */
  acceptsRewrite?: boolean;
  /** In a recovery: a record with no version in common may have had one, before a squash. */
  hasLostHistory?: boolean;
}

export interface MergedTree {
  /** On top of theirs. The conflicts are not stored in it yet. */
  draft: Draft;
  conflicts: Conflict[];
  renamed: Rename[];
  /** The records that both sides changed. */
  combined: TableChange[];
}

/** Merges any number of our trees with one base and one remote tree, and does no file's work twice. */
export class TreeMerger {
  readonly #compared: ComparedFiles = new Map();
  readonly #written: WrittenFiles = new Map();

  constructor(readonly options: MergeOptions) {}

  merge(ours: Tree): MergedTree {
    const { base, theirs, acceptsRewrite } = this.options;
    const changes = diffTrees(base, ours, this.#compared);
    const tombstones = newTombstones(changes);
    const deletions = tombstones.filter((tombstone) => !tombstone.restored);
    const conflicts: Conflict[] = [];
    const result: MergedTree = {
      draft: new Draft(this.#withOtherFiles(ours, conflicts)),
      conflicts,
      renamed: [],
      combined: [],
    };
    theirs.preload(base.changedPaths(ours));
    const tables = [...new Set([...changes.keys(), ...deletions.map(({ table }) => table)])];
    // Renames must be known before the tables that refer to the renamed records are merged.
    const refersOut = (table: string): number =>
      Number(ours.define(table).references?.some((reference) => reference.table !== table) ?? false);
    for (const table of tables.toSorted((first, second) => refersOut(first) - refersOut(second))) {
      const own = changes.get(table) ?? new Map<string, Change>();
      this.#mergeTable(
        result,
        ours,
        table,
        BOOKKEEPING.has(table) ? own : withSharedPast({ ...this.options, ours }, table, own, deletions),
      );
    }
    for (const [table, written] of result.draft.changes) {
      if (!BOOKKEEPING.has(table)) for (const id of written.keys()) alignTombstone(result.draft, table, id);
    }
    for (const { table, record_id } of tombstones) alignTombstone(result.draft, table, record_id);
    for (const conflict of relinkRevived(result.draft)) result.conflicts.push(conflict);
    if (acceptsRewrite) for (const conflict of result.conflicts) conflict.base = null;
    return result;
  }

  toTree(draft: Draft): Tree {
    return draft.toTree(this.#written);
  }

  #mergeTable(result: MergedTree, ours: Tree, table: string, changes: Map<string, Change>): void {
    const { base, theirs, acceptsRewrite, hasLostHistory } = this.options;
    const isPurged = (id: string, { before }: Change): boolean =>
      before !== undefined && !theirs.find(table, id, before.path) && !activeTombstone(theirs, table, id);
    const merged = mergeChanges({
      // A definition that only one side has stored counts for both.
      table: (ours.define(table).isStored ? ours : theirs).define(table),
      changes: acceptsRewrite ? new Map([...changes].filter(([id, change]) => !isPurged(id, change))) : changes,
      base: base.finder(table),
      theirs: theirs.finder(table),
      mentioning: mentionsIn(table, base, theirs),
      strategy: table === TAGS ? 'theirs' : this.options.strategy,
      renamed: result.renamed,
    });
    const { writes, outcomes, conflicts, renamed } = merged;
    const doubts =
      hasLostHistory && !BOOKKEEPING.has(table) ? doubtfulRemovals(this.options, table, changes, merged) : [];
    for (const [id, placed] of writes) result.draft.set(table, id, placed, (changes.get(id)?.before ?? placed)?.path);
    for (const conflict of [...conflicts, ...doubts]) result.conflicts.push(conflict);
    for (const rename of renamed) result.renamed.push(rename);
    for (const [id, outcome] of BOOKKEEPING.has(table) ? [] : outcomes) {
      const after =
        outcome === 'changed-by-both' || outcome === 'deleted-against-edited'
          ? result.draft.find(table, id)
          : undefined;
      if (after) result.combined.push({ table, id, before: after, after });
    }
  }

  /** Files that this version doesn't know go whole. When both sides changed one, the published version stays. */
  #withOtherFiles(ours: Tree, conflicts: Conflict[]): Tree {
    const { base, theirs } = this.options;
    const paths = base
      .changedPaths(ours)
      .filter(
        (path) => ours.tableAt(path) === undefined && !sameEntry(ours.entries.get(path), theirs.entries.get(path)),
      );
    const taken = paths.filter((path) => sameEntry(base.entries.get(path), theirs.entries.get(path)));
    for (const path of paths.filter((other) => !taken.includes(other) && other !== FORMAT_PATH)) {
      const [our, their] = [ours, theirs].map((tree) => tree.bytes(path)?.toString() ?? null);
      conflicts.push(
        wholeRecordConflict({
          table: 'file',
          record_id: path,
          file: path,
          kind: 'value',
          ours: our ?? null,
          theirs: their ?? null,
          kept: 'theirs',
        }),
      );
    }
    return taken.length > 0 ? theirs.with(taken.map((path) => [path, ours.entries.get(path)])) : theirs;
  }
}
