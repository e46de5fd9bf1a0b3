// Chooses lessons for the work at hand. The ranking in fit/ loads only in a project that has lessons.
import { currentBranch } from '../../sync/git/refs.js';
import type { Tree } from '../../sync/records/tree.js';
import type { Issue } from '../model/issue-types.js';
import { MEMORY_PATH } from '../model/layout.js';
import type { MemoryEntry } from '../model/memory-types.js';
import type { Project } from '../project/project.js';

const FEW = 3;
// A subject with very many lessons must leave room for the team's best and newest.
const [MOST_FOR_CLAIMED, MOST_FOR_READY] = [20, 10];
const [CLAIMED_READ, READY_READ] = [10, 5];

/** The lessons in force here that fit any of the issues. Each issue's best comes before another's second. 0 means all. */
export async function lessonsFitting(
  project: Project,
  tree: Tree,
  issues: readonly Issue[],
  most = FEW,
): Promise<MemoryEntry[]> {
  return issues.length > 0 && tree.entries.has(MEMORY_PATH) ? (await matcherFor(project, tree))(issues, most) : [];
}

/** All lessons in force here: those that fit the first claims, then the next ready issues, then by score and age. */
export async function lessonsForWork(
  project: Project,
  tree: Tree,
  claimed: readonly Issue[],
  ready: readonly Issue[],
): Promise<MemoryEntry[]> {
  if (!tree.entries.has(MEMORY_PATH)) return [];
  const all = (await import('./context.js')).relevantEntries(project, tree);
  if (all.length <= 1 || claimed.length + ready.length === 0) return all;
  const match = await matcherFor(project, tree);
  return eachOnce([
    ...(await match(claimed.slice(0, CLAIMED_READ), MOST_FOR_CLAIMED)),
    ...(await match(ready.slice(0, READY_READ), MOST_FOR_READY)),
    ...all,
  ]);
}

async function matcherFor(
  { repo }: Project,
  tree: Tree,
): Promise<(issues: readonly Issue[], most: number) => Promise<MemoryEntry[]>> {
  const [{ LessonIndex }, { rankFor }] = await Promise.all([import('./fit/lesson-index.js'), import('./fit/rank.js')]);
  const index = new LessonIndex(tree, currentBranch(repo) ?? 'HEAD');
  return async (issues, most) => {
    const limit = most || Infinity;
    const lists = await Promise.all(issues.map((issue) => rankFor(index, issue, limit)));
    const inTurns = lists
      .flatMap((list) => list.map((entry, place) => ({ entry, place })))
      .toSorted((first, second) => first.place - second.place);
    return eachOnce(inTurns.map(({ entry }) => entry)).slice(0, limit);
  };
}

function eachOnce(entries: readonly MemoryEntry[]): MemoryEntry[] {
  return [...new Map(entries.map((entry) => [entry.id, entry])).values()];
}
