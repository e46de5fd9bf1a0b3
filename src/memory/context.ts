import { currentBranch } from '../../sync/git/refs.js';
import type { Tree } from '../../sync/records/tree.js';
import type { Project } from '../project/project.js';
import { MEMORY } from '../model/layout.js';
import { branchesOf, renderEntry } from '../model/render-memory.js';
import { bestFirst, derive, isLive } from '../model/memory-table.js';
import { DEFAULT_BUDGET, type MemoryEntry } from '../model/memory-types.js';

const HEADING = '# What this team has learned\n';

/** The best entries for the project and this branch, whole, in at most `budget` bytes. It never uses the network. */
export async function memoryContext(
  project: Project,
  { budget = DEFAULT_BUDGET } = {},
): Promise<{ text: string; entries: MemoryEntry[]; omitted: number }> {
  const relevant = relevantEntries(project, await project.read());
  const entries: MemoryEntry[] = [];
  let text = HEADING;
  let size = Buffer.byteLength(HEADING);
  for (const entry of relevant) {
    const section = `\n${renderEntry(entry)}`;
    if (size + Buffer.byteLength(section) > budget) continue;
    text += section;
    size += Buffer.byteLength(section);
    entries.push(entry);
  }
  return { text: entries.length > 0 ? text : '', entries, omitted: relevant.length - entries.length };
}

/** What is in force for the project and this branch, best first. `mayMatter` spares the parsing of other lines. */
export function relevantEntries(project: Project, tree: Tree, mayMatter?: (line: Buffer) => boolean): MemoryEntry[] {
  const branch = currentBranch(project.repo) ?? 'HEAD';
  const rows = [...tree.rows(MEMORY)].filter(({ row }) => mayMatter?.(row.bytes) ?? true);
  const entries = rows.map(({ row }) => derive(row.value));
  return bestFirst(
    entries.filter((entry) => isLive(entry) && (entry.scope !== 'feature' || branchesOf(entry).includes(branch))),
  );
}
