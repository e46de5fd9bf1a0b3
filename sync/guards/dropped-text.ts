// Our unpublished commits were made on what a rewrite dropped, and can carry some of it along.
import { isObject, textOf } from '../../merge/codec/json.js';
import type { Conflict, Json } from '../../merge/types.js';
import type { Commit } from '../git/commits.js';
import { diffTrees, listChanges, summarize, type TableChange } from '../records/tree-diff.js';
import type { Tree } from '../records/tree.js';
import { commitMessage } from '../store/commit-writer.js';
import { lineTrailersOf, withTrailers } from '../store/sources.js';
import { recordPast, type RewrittenSides } from './rewritten-sides.js';

// A subject may have only the start of a long title.
const TITLE_START = 40;

/** The records whose conflict holds, on our side, a line of text that we had synced and the remote has nowhere now. */
export function carriersOfDroppedText(sides: RewrittenSides, conflicts: readonly Conflict[]): TableChange[] {
  const carriers = conflicts.flatMap(({ table, record_id: id, file, ours }) => {
    const before = id === null ? undefined : sides.ours.find(table, id, file);
    if (!before) return [];
    const published = new Set(recordPast(sides, table, before, file).theirs.flatMap(({ row }) => linesIn(row.value)));
    const isInFile = (line: string): boolean => sides.theirs.bytes(file)?.includes(JSON.stringify(line)) === true;
    const dropped = new Set(linesIn(before.row.value).filter((line) => !published.has(line) && !isInFile(line)));
    const change = { table, id: before.row.id, before, after: sides.theirs.find(table, before.row.id, file) };
    return linesIn(ours).some((line) => dropped.has(line)) ? [[`${table}/${id}`, change] as const] : [];
  });
  return [...new Map(carriers).values()];
}

/** A commit's subject names its record by title. One that has a title which the remote dropped gets the id instead. */
export function withoutDroppedTitles(commits: readonly Commit[], synced: Tree, remote: Tree): Commit[] {
  const dropped = listChanges(diffTrees(synced, remote)).flatMap((change) => {
    const { title } = summarize({ ...change, after: undefined });
    const start = title.slice(0, TITLE_START);
    return title === '' || title === textOf(change.after?.row.value.title) ? [] : { id: change.id, start };
  });
  return commits.map((commit) => {
    const named = dropped.find(({ start }) => commit.message.includes(start));
    if (!named) return commit;
    return { ...commit, message: withTrailers(commitMessage(`Update ${named.id}`), lineTrailersOf(commit)) };
  });
}

function linesIn(value: Json | undefined): string[] {
  if (typeof value === 'string') return value.split('\n').filter((line) => line.trim());
  if (Array.isArray(value)) return value.flatMap(linesIn);
  return isObject(value) ? Object.values(value).flatMap(linesIn) : [];
}
