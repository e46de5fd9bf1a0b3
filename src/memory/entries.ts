// The team's memory: what agents have learned, scored so that the best of it reaches their next session.
import { stringsOf, textOf, withFields } from '../../merge/codec/json.js';
import { findPath } from '../../merge/graph.js';
import type { Draft } from '../../sync/records/draft.js';
import { linksIn, putLinked } from '../../sync/records/links/linked-writes.js';
import { pickById } from '../../sync/records/pick.js';
import type { Tree } from '../../sync/records/tree.js';
import { invalid, notFound } from '../text/errors.js';
import { parseChoice } from '../text/input.js';
import { MEMORY, MEMORY_PATH } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { fold, rank, type Weighted, wordsOf } from '../text/rank.js';
import { branchesOf } from '../model/render-memory.js';
import { derive, readEntries } from '../model/memory-table.js';
import { MEMORY_STATUSES, type MemoryEntry, type MemoryFilter } from '../model/memory-types.js';
import { relevantEntries } from './context.js';

const ESCAPE_OF_A_LETTER = /\\[^nrt]/;

export function findEntry(source: Tree | Draft, id: string): MemoryEntry {
  const rows = [...source.rows(MEMORY)].map((placed) => placed.row);
  const row = pickById(id, rows);
  if (!row)
    throw notFound(`There is no memory entry ${id}.`, 'Run `sl memory list`, or `sl sync` if a teammate made it.');
  return derive(row.value);
}

/** The last of an entry's successors that still exists, or the entry itself. */
export function latestVersionOf(source: Tree | Draft, entry: MemoryEntry): MemoryEntry {
  // A map's loop also visits what is added meanwhile, and each id once, so a cycle from a merge ends.
  const versions = new Map([[entry.id, entry]]);
  let latest = entry;
  for (latest of versions.values()) {
    const next = source.find(MEMORY, textOf(latest.superseded_by))?.row.value;
    if (next) versions.set(next.id, derive(next));
  }
  return latest;
}

/** From every branch, best first. Superseded entries show only when asked for by status. */
export async function showEntries(
  project: Project,
  { branch, status, tag, limit }: MemoryFilter = {},
): Promise<MemoryEntry[]> {
  const wanted = [status ?? []].flat().map((name) => parseChoice('status', name, MEMORY_STATUSES));
  return readEntries(await project.read())
    .filter((entry) => (wanted.length > 0 ? wanted.includes(entry.status) : entry.status !== 'superseded'))
    .filter((entry) => hasAny(branchesOf(entry), branch) && hasAny(stringsOf(entry.tags), tag))
    .slice(0, limit || undefined);
}

/** No filter lets everything pass. */
export function hasAny(values: readonly string[], filter: string | string[] | undefined): boolean {
  return filter === undefined || [filter].flat().some((wanted) => values.includes(wanted));
}

export async function searchEntries(
  project: Project,
  query: string,
  { limit, ...filter }: MemoryFilter = {},
): Promise<MemoryEntry[]> {
  return rank(await showEntries(project, filter), query, textsOf, { needsAll: false }).slice(0, limit || undefined);
}

/** The lessons in force here that hold every word, as a search for issues asks. */
export function entriesHolding(project: Project, tree: Tree, query: string): MemoryEntry[] {
  const words = wordsOf(query);
  const mayHold = (line: Buffer): boolean => {
    const text = fold(line.toString());
    // An escape in the JSON may hide a word.
    return words.every((word) => text.includes(word)) || ESCAPE_OF_A_LETTER.test(text);
  };
  return rank(relevantEntries(project, tree, mayHold), query, textsOf, { needsAll: true });
}

function textsOf(entry: MemoryEntry): Weighted[] {
  return [
    [textOf(entry.title), 2],
    [stringsOf(entry.tags).join(' '), 2],
    [textOf(entry.content), 1],
  ];
}

export function holdStatus(project: Project, id: string, status: 'promoted' | 'observed'): Promise<MemoryEntry> {
  return project.write((draft) => {
    const held = withFields(findEntry(draft, id), { manual_status: status, superseded_by: undefined });
    const entry = putEntry(draft, held);
    return { subject: `${status === 'promoted' ? 'Promote' : 'Demote'} ${entry.id}`, value: entry };
  });
}

/** The old entry stays in the ledger, but leaves the pages and the context. */
export function supersedeEntry(project: Project, oldId: string, newId: string): Promise<MemoryEntry> {
  return project.write((draft) => {
    const [old, successor] = [findEntry(draft, oldId), findEntry(draft, newId)];
    if (findPath(successor.id, old.id, linksIn(draft, MEMORY, 'superseded_by')))
      throw invalid(`${old.id} can't be superseded by itself, or by an entry that it has superseded.`);
    return {
      subject: `Supersede ${old.id} by ${successor.id}`,
      value: putEntry(draft, { ...old, superseded_by: successor.id }),
    };
  });
}

export function deleteEntries(project: Project, ids: readonly string[]): Promise<MemoryEntry[]> {
  return project.write((draft) => {
    const entries = ids.map((id) => findEntry(draft.base, id));
    for (const { id } of entries) draft.set(MEMORY, id, undefined);
    return { subject: `Forget ${entries.map(({ id }) => id).join(', ')}`, value: entries };
  });
}

export function putEntry(draft: Draft, entry: MemoryEntry): MemoryEntry {
  return putLinked(draft, MEMORY, MEMORY_PATH, derive(entry)) as MemoryEntry;
}
