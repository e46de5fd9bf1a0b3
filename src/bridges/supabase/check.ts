import { LedgerError } from '../../../merge/error.js';
import type { Project } from '../../project/project.js';
import { Bases } from './bases.js';
import { connectTable, POLICY_HINT } from './table.js';

interface MirrorCheck {
  level: 'ok' | 'note' | 'fault';
  message: string;
  remedy?: string;
}

/** For `sl doctor`. It only reads, so it can't tell whether the key may write. */
export async function checkMirror(project: Project): Promise<MirrorCheck[]> {
  if (project.settings['memory.supabase_url'] === null) return [];
  try {
    const table = await connectTable(project);
    const isEmpty = (await table.readPage(undefined, 1)).length === 0;
    if (!isEmpty || new Bases(await project.read(), table).rowIds().size === 0)
      return [{ level: 'ok', message: `Supabase answers for the memory of ${table.projectId}.` }];
    const message = `Supabase shows no memory of ${table.projectId}: row security hides it, or it was deleted.`;
    return [{ level: 'note', message, remedy: `${POLICY_HINT} Then run \`sl memory push\`.` }];
  } catch (error) {
    if (!(error instanceof LedgerError)) throw error;
    const level = error.details.reason === 'no-secret' ? 'note' : 'fault';
    return [{ level, message: `The memory's mirror: ${error.message}`, remedy: error.hint }];
  }
}
