import { hasCode, messageOf } from '../../merge/error.js';
import type { Project } from '../project/project.js';
import { syncWithNotices } from '../project/sync.js';
import { CACHE_PATHS, refreshCache } from '../project/memory-cache.js';
import { readEntries } from '../model/memory-table.js';

/** Fetches what teammates have learned and renders the pages. Offline, it renders what this clone has. */
export async function pullMemory(project: Project): Promise<{ fetched: boolean; entries: number; files: string[] }> {
  const { repo, notify, warn } = project;
  let fetched = false;
  try {
    fetched = (await syncWithNotices(project, { push: false })).remote !== null;
  } catch (error) {
    if (!hasCode(error, 'REMOTE_UNREACHABLE', 'READ_ONLY_REPOSITORY')) throw error;
    warn(messageOf(error), 'The pages show what this clone has. Run `sl memory pull` again later.');
  }
  const tree = await project.read();
  if (repo.checkout !== undefined) refreshCache(repo.checkout, tree, notify, { isForced: true });
  return { fetched, entries: readEntries(tree).length, files: repo.checkout === undefined ? [] : CACHE_PATHS };
}
