import type { Row } from '../../merge/codec/row.js';
import type { TableFile } from '../../merge/codec/table-file.js';
import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import type { Change, Placed } from '../../merge/table.js';
import type { JsonObject } from '../../merge/types.js';
import { type Commit, listCommits } from '../git/commits.js';
import type { Entry } from '../git/objects.js';
import { findOriginals } from './copied-commits.js';
import { findReadable, type GitVersion, readVersion } from './git-versions.js';
import { baseInMerge } from './merge-commits.js';
import type { Reading } from './reading.js';
import { isUnchanged } from './same-records.js';
import type { SeenVersions } from './seen-versions.js';
import type { Edit, Step, StepTarget } from './step.js';

// A clone reads the code's history of a file once, and this bounds that first time.
const MOST_COMMITS = 500;

/** One change of one export that git knows of: a commit, or what is staged. */
interface FileChange {
  commit: Commit | undefined;
  blob: Entry | undefined;
  parents: (Entry | undefined)[];
}

/** The changes that led to the versions that git tracks, oldest first, back to those that this clone has seen. */
export function gitSteps(target: StepTarget, seen: SeenVersions, readings: readonly Reading[]): Step[] {
  const steps = readings.flatMap((reading) => {
    const own = reading.unseen.flatMap((version) => stepsTo(target, reading, version, seen.commits(reading.path)));
    return withoutPrehistory(target, own);
  });
  return joinAcrossFiles(steps);
}

type NamedStep = Step & { name: string };

function stepsTo(target: StepTarget, reading: Reading, version: GitVersion, seenCommits: string[]): NamedStep[] {
  const { store } = target;
  const { path, table } = reading;
  const tree = target.currentTree();
  const file = readVersion(store, version.blob, reading.file);
  // However a record came to be what the ledger has, there is nothing to take in.
  const ids = [...file.rows.values()]
    .filter((row) => !isUnchanged(tree.define(table), tree.find(table, row.id, path)?.row, row))
    .map(({ id }) => id);
  const absent = [...tree.file(path).rows.keys()].filter((id) => !file.rows.has(id));
  const isFirstSight = version.kind === 'commit' && seenCommits.length === 0;
  if (ids.length === 0 && (absent.length === 0 || isFirstSight)) return [];
  const changes =
    version.kind === 'commit'
      ? readCommits(target, reading, [version.commit, ...seenCommits.map((commit) => `^${commit}`)])
      : [{ commit: undefined, blob: version.blob, parents: [version.parent] }];
  return changes.map((change) => {
    const { commit, blob, parents } = change;
    const earlierEdits = earlierEditsOf(target, reading, commit ? commit.parents[0] : 'HEAD');
    const originalBase = originalBaseOf(target, reading, commit);
    const rowsOf = (entry: Entry | undefined): TableFile['rows'] => readVersion(store, entry, file).rows;
    const [rows, parentRows] = [rowsOf(blob), rowsOf(parents[0])];
    return {
      name: commit?.oid ?? 'index',
      source: 'git',
      author: commit?.author,
      files: new Map(),
      edits: editsIn(target, reading, change, ids).map((edit) => ({
        ...edit,
        earlierEdits: () => earlierEdits(edit.id),
        originalBase: () => originalBase(edit.id),
      })),
      removed: absent.flatMap((id) => {
        const row = rows.has(id) ? undefined : parentRows.get(id);
        return row ? { path, row } : [];
      }),
    };
  });
}

/** Oldest first. */
function readCommits({ store }: StepTarget, { gitPath }: Reading, range: string[]): FileChange[] {
  const options = ['--ignore-missing', `--max-count=${MOST_COMMITS}`];
  const commits = listCommits(store.repo, [...options, ...range], [gitPath]).toReversed();
  const names = commits.flatMap(({ oid, parents }) => [oid, ...parents].map((commit) => `${commit}:${gitPath}`));
  const found = findReadable(store.repo, names);
  store.blobs.preload(found.flatMap((blob) => blob ?? []));
  return commits.map((commit) => {
    const [blob, ...parents] = found.splice(0, 1 + commit.parents.length);
    return { commit, blob, parents };
  });
}

function editsIn(target: StepTarget, reading: Reading, { blob, parents }: FileChange, ids: string[]): Edit[] {
  const { store, past } = target;
  const { path, table } = reading;
  const definition = target.currentTree().define(table);
  const file = readVersion(store, blob, reading.file);
  const bases = parents.map((parent) => readVersion(store, parent, file));
  return ids.flatMap((id) => {
    const row = file.rows.get(id);
    const earlier = bases.flatMap(({ rows }) => rows.get(id) ?? []);
    if (!row || earlier.some((other) => sameRow(other, row))) return [];
    const own = earlier.filter((other) => !areDistinct(definition, other, row));
    const counted = own.length > 1 ? withoutPastParents(own, past.changesTo(definition, row, [path])[0]?.after) : own;
    const base = baseInMerge(definition, counted, row);
    const isBaseUnsure = !base || counted.length < own.length;
    return { table, id, before: base && { path, row: base }, after: { path, row }, isBaseUnsure };
  });
}

/** A version older than the ledger's first changed nothing. So what a merge keeps of it counts with that merge. */
function withoutPastParents(parents: Row[], first: Placed | undefined): Row[] {
  const later = parents.filter((parent) => !first || compareAge(parent.value, first.row.value) >= 0);
  return later.length > 0 ? later : parents;
}

function earlierEditsOf(target: StepTarget, reading: Reading, tip: string | undefined): (id: string) => Change[] {
  let changes: FileChange[] | undefined;
  return (id) => {
    changes ??= tip === undefined ? [] : readCommits(target, reading, [tip]);
    return changes.flatMap((change) => editsIn(target, reading, change, [id]));
  };
}

function originalBaseOf(
  { store }: StepTarget,
  reading: Reading,
  commit: Commit | undefined,
): (id: string) => JsonObject | undefined {
  let originals: ReturnType<typeof findOriginals> | undefined;
  return (id) => {
    originals ??= commit ? findOriginals(store.repo, commit, reading.gitPath) : [];
    if (originals === 'elsewhere') return {};
    const parents = findReadable(
      store.repo,
      originals.map((oid) => `${oid}^:${reading.gitPath}`),
    );
    return parents
      .map((blob): JsonObject => readVersion(store, blob, reading.file).rows.get(id)?.value ?? {})
      .toSorted(compareAge)[0];
  };
}

/**
 * The code's history went from priority 2 to 0 and back, all with one `updated_at`, and then the ledger was started.
 * Times can't show that this is the past. But it leads to the ledger's first version, by a way that the ledger never saw.
 */
function withoutPrehistory({ past, currentTree }: StepTarget, steps: NamedStep[]): NamedStep[] {
  const firstVersions = new Map<string, JsonObject>();
  const endsPrehistory = ({ table, before, after }: Edit): boolean => {
    if (!before || !after) return false;
    const versions = past
      .changesTo(currentTree().define(table), after.row, [after.path])
      .flatMap((change): Placed[] => (change.after ? [change.after] : []));
    return sameRow(versions[0]?.row, after.row) && !versions.some(({ row }) => sameRow(row, before.row));
  };
  // Another branch's commit may be listed earlier and still be later.
  const isPrehistory = ({ id, after }: Edit): boolean => {
    const first = firstVersions.get(id);
    return first !== undefined && after !== undefined && compareAge(after.row.value, first) <= 0;
  };
  const newestFirst = steps.toReversed().map((step) => {
    for (const edit of step.edits)
      if (edit.after && !firstVersions.has(edit.id) && endsPrehistory(edit))
        firstVersions.set(edit.id, edit.after.row.value);
    return { ...step, edits: step.edits.filter((edit) => !isPrehistory(edit)) };
  });
  return newestFirst.toReversed();
}

/** One commit's changes to several exports are one step, where that keeps the order in each file. */
function joinAcrossFiles(steps: readonly NamedStep[]): Step[] {
  const joined: NamedStep[] = [];
  const lastIndexByPath = new Map<string, number>();
  for (const step of steps) {
    const path = (step.edits[0]?.after ?? step.removed?.[0])?.path;
    if (path === undefined) continue;
    const earliest = (lastIndexByPath.get(path) ?? -1) + 1;
    const index = joined.findIndex(({ name }, at) => at >= earliest && name === step.name);
    const other = joined[index];
    if (other) {
      other.edits = [...other.edits, ...step.edits];
      other.removed = [...(other.removed ?? []), ...(step.removed ?? [])];
    } else joined.push(step);
    lastIndexByPath.set(path, other ? index : joined.length - 1);
  }
  return joined;
}
