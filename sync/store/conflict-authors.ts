import { stringsOf } from '../../merge/codec/json.js';
import { editedFields, sameValue } from '../../merge/equality.js';
import { findPath } from '../../merge/graph.js';
import { samePlaced } from '../../merge/record.js';
import type { Placed } from '../../merge/table.js';
import type { Conflict, Json, Side } from '../../merge/types.js';
import { listCommits } from '../git/commits.js';
import { CONFLICTS } from '../records/bookkeeping.js';
import { valueAt } from '../records/conflicts/conflict-values.js';
import { rowOf } from '../records/conflicts/unique-rows.js';
import { linksIn } from '../records/links/linked-writes.js';
import type { Head, Tree } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';
import type { Store } from './store.js';
import { commitsBetween, RecordHistory, type Version } from './versions/record-history.js';

/** One side of a merge, with its commits since the base. */
export interface MergedSide {
  head: Head;
  sinceBase: RecordHistory;
}

// Most values in a conflict were set lately, so the rest of the history is seldom read.
const RECENT_COMMITS = 50;

/** For a change that is being made on top of `head`: ours is the actor's, and theirs is whoever last set it there. */
export function attributeToActor(store: Store, head: Head, conflicts: readonly Conflict[]): Conflict[] {
  const theirs = new Authors(store, head);
  return conflicts.map((conflict) => ({
    ...conflict,
    ours_by: store.identity.author().name,
    theirs_by: theirs.of(conflict),
  }));
}

/** Names on each side the author of the commit that last set the value. */
export function attributeMerged(
  store: Store,
  sides: Record<Side, MergedSide>,
  conflicts: readonly Conflict[],
): Conflict[] {
  const ours = new Authors(store, sides.ours.head, sides.ours.sinceBase);
  const theirs = new Authors(store, sides.theirs.head, sides.theirs.sinceBase);
  return conflicts.map((conflict) => ({
    ...conflict,
    ours_by: isUncommitted(store, sides.ours.head, conflict) ? store.identity.author().name : ours.of(conflict),
    theirs_by: theirs.ofOtherLink(conflict) ?? theirs.of(aboutTheirRow(conflict)),
  }));
}

/**
 * Earlier versions of this program stored no names. Theirs is in the history before the commit that stored the
 * conflict. Our value may be in no commit, if it lost; that commit was ours too, so its author stands in.
 */
export function attributeUnnamed(store: Store, head: Head, conflicts: readonly StoredConflict[]): StoredConflict[] {
  const history = new RecordHistory(store, commitsBetween(undefined, head.commit));
  return conflicts.map((conflict) => {
    const { id, table, record_id, file, kind } = conflict;
    const isNamed = Boolean(conflict.ours_by ?? conflict.theirs_by);
    const hasTwoWriters = kind !== 'broken-line' && kind !== 'duplicate';
    if (isNamed || !hasTwoWriters || record_id === null || !head.tree.entries.has(file)) return conflict;
    const storing = history.versions(CONFLICTS, id, ...head.tree.paths(CONFLICTS)).at(-1)?.commit;
    const writerOf = (side: Side): string | undefined =>
      history
        .versions(table, record_id, file)
        .filter((version) => setsValue(head.tree, conflict, version))
        .find(({ after }) => sameValue(valueIn(head.tree, conflict, after), conflict[side]))?.commit.author.name;
    const isOursWritten = conflict.kept === 'ours' && !conflict.resolved_at;
    return {
      ...conflict,
      ours_by: (isOursWritten ? writerOf('ours') : undefined) ?? storing?.author.name ?? null,
      theirs_by: writerOf('theirs') ?? null,
    };
  });
}

/** Who set which value, in the history of one head. Nothing is read until a name is asked for. */
class Authors {
  readonly #histories: RecordHistory[];

  constructor(
    readonly store: Store,
    readonly head: Head,
    readonly sinceBase?: RecordHistory,
  ) {
    const ranges = head.commit === undefined ? [] : [[`--max-count=${RECENT_COMMITS}`, head.commit], [head.commit]];
    this.#histories = [...(sinceBase ? [sinceBase] : []), ...ranges.map((range) => new RecordHistory(store, range))];
  }

  of(conflict: Conflict): string | null {
    const { commit, tree } = this.head;
    if (commit === undefined || conflict.record_id === null) return null;
    if (tree.tableAt(conflict.file) === undefined)
      return listCommits(this.store.repo, ['--max-count=1', commit], [conflict.file])[0]?.author.name ?? null;
    for (const history of this.#histories) {
      const name = this.#lastWriter(history, conflict, conflict.record_id);
      if (name !== undefined) return name;
    }
    return null;
  }

  /** We made A wait for B, and they made B wait for A. Their part of that cycle is in B, not in A. */
  ofOtherLink(conflict: Conflict): string | undefined {
    const { sinceBase } = this;
    const { kind, table, record_id, field, ours, theirs } = conflict;
    if (kind !== 'cycle' || !sinceBase || record_id === null || field === null) return undefined;
    const links = linksIn(this.head.tree, table, field);
    return stringsOf(ours)
      .filter((target) => !stringsOf(theirs).includes(target))
      .flatMap((target) => findPath(target, record_id, links) ?? [target])
      .flatMap((id) => this.#lastWriter(sinceBase, conflict, id) ?? [])[0];
  }

  #lastWriter(history: RecordHistory, conflict: Conflict, id: string): string | undefined {
    const { tree } = this.head;
    const paths = [conflict.file, tree.find(conflict.table, id, conflict.file)?.path ?? conflict.file];
    const writes = history
      .versions(conflict.table, id, ...paths)
      .filter((version) => setsValue(tree, conflict, version));
    // Across a merge, the last to write may be the one who lost.
    const standing = valueIn(tree, conflict, tree.find(conflict.table, id, conflict.file));
    const write = writes.find(({ after }) => sameValue(valueIn(tree, conflict, after), standing)) ?? writes[0];
    return write?.commit.author.name;
  }
}

/** Where two rows break a unique rule, theirs has an id of its own. */
function aboutTheirRow(conflict: Conflict): Conflict {
  return conflict.kind === 'unique' ? { ...conflict, record_id: rowOf(conflict, 'theirs')?.id ?? null } : conflict;
}

function setsValue(tree: Tree, conflict: Conflict, { before, after }: Version): boolean {
  if (before?.row.fault() ?? after?.row.fault()) return false;
  if (conflict.path.length > 0) return !sameValue(valueIn(tree, conflict, before), valueIn(tree, conflict, after));
  return before?.path !== after?.path || editedFields(before?.row.value, after?.row.value).length > 0;
}

function valueIn(tree: Tree, { table, path }: Conflict, placed: Placed | undefined): Json | undefined {
  return valueAt(tree.define(table), placed?.row.value, path);
}

/** A dry run merges the edits in the exports without committing them. */
function isUncommitted(store: Store, head: Head, { table, record_id, file }: Conflict): boolean {
  if (record_id === null) return false;
  const find = (tree: Tree): Placed | undefined => tree.find(table, record_id, file);
  return !samePlaced(find(head.tree), find(store.treeAt(head.commit)));
}
