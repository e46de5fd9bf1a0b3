import { LedgerError } from '../../../merge/error.js';
import { pullMemory } from '../../memory/pull.js';
import { readEntries } from '../../model/memory-table.js';
import type { Project } from '../../project/project.js';
import { isMissingSecret, type Progress } from '../access.js';
import { isFailure } from '../service-error.js';
import { pullMirror } from './mirror.js';
import type { MemoryPull } from './types.js';

/** The ledger's pull, then the table's. The first stands when the table is out of reach, or this clone has no key. */
export async function pullWithMirror(project: Project, progress: Progress): Promise<MemoryPull> {
  const pulled = await pullMemory(project);
  try {
    const mirror = await pullMirror(project, progress);
    return { ...pulled, entries: readEntries(await project.read()).length, mirror };
  } catch (error) {
    if (!(error instanceof LedgerError) || progress.signal?.aborted) throw error;
    if (!isMissingSecret(error) && !isFailure(error, 'unreachable', 'rate-limited')) throw error;
    project.warn(`The Supabase mirror was not read. ${error.message}`, error.hint);
    return pulled;
  }
}
