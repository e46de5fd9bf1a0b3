import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import type { Placed } from '../../merge/table.js';
import { gitText } from '../git/runner.js';
import { FORMAT_PATH } from '../records/format.js';
import { teamEntry } from '../records/host-file.js';
import { commitsBetween, RecordHistory, type Version } from '../store/versions/record-history.js';
import { hidesVersions } from '../store/versions/sources.js';
import type { Store } from '../store/store.js';
import type { Head } from '../records/tree.js';
import type { TreesToMerge } from '../combine/shared-past.js';

/** What we last synced (ours) and the rewritten remote (theirs), each with its whole history. */
export type RewrittenSides = Omit<TreesToMerge, 'base'>;

/** A record's versions on each side, newest first, and the newest that both have had. */
export interface RecordPast {
  ours: Placed[];
  theirs: Placed[];
  common: Placed | undefined;
  /** An earlier squash hides some of ours. */
  hasGaps: boolean;
}

export function rewrittenSides(store: Store, synced: string, remote: Head): RewrittenSides {
  const ours = store.treeAt(synced);
  const paths = ours.changedPaths(remote.tree).filter((path) => ours.tableAt(path) !== undefined);
  const historyOf = (tip: string | undefined): RecordHistory =>
    new RecordHistory(store, commitsBetween(undefined, tip), paths);
  return { ours, theirs: remote.tree, histories: { ours: historyOf(synced), theirs: historyOf(remote.commit) } };
}

export function recordPast(sides: RewrittenSides, table: string, record: Placed, theirPath: string): RecordPast {
  const definition = sides.ours.define(table);
  const changesIn = (history: RecordHistory): Version[] =>
    history.versions(table, record.row.id, record.path, theirPath);
  // Earlier holders of the id are other records.
  const versionsOf = (changes: readonly Version[]): Placed[] =>
    changes.flatMap(({ after }) => (after && !areDistinct(definition, record.row, after.row) ? after : []));
  const ourChanges = changesIn(sides.histories.ours);
  const [ours, theirs] = [versionsOf(ourChanges), versionsOf(changesIn(sides.histories.theirs))];
  const common = ours.find((version) => theirs.some(({ row }) => sameRow(version.row, row)));
  return { ours, theirs, common, hasGaps: ourChanges.some(({ commit }) => hidesVersions(commit)) };
}

/** Each file of ours that this version doesn't know, and that the rewritten remote has not built on. */
export function replacedFiles({ ours, theirs, histories }: RewrittenSides): { path: string; isLost: boolean }[] {
  const hasHad = ({ store, range }: RecordHistory, oid: string): boolean =>
    range.length > 0 &&
    gitText(store.repo, ['log', '-1', '--format=%H', `--find-object=${oid}`, ...range, '--']) !== '';
  return ours.changedPaths(theirs).flatMap((path) => {
    const [our, their] = [ours, theirs].map((tree) => teamEntry(tree, path)?.oid);
    if (path === FORMAT_PATH || ours.tableAt(path) !== undefined || our === undefined) return [];
    if (their === undefined) return { path, isLost: true };
    return hasHad(histories.theirs, our) ? [] : { path, isLost: hasHad(histories.ours, their) };
  });
}
