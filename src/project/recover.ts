import { recover, type RecoverOptions, undoRecovery } from '../../sync/recovery/recover.js';
import type { RecoveryMode } from '../../sync/guards/types.js';
import type { RecoveryResult } from '../../sync/recovery/types.js';
import type { Project } from './project.js';
import { syncSettings, tellOfFailedSync } from './sync.js';

/** Takes a way out, or undoes the last one, under the same settings as any other sync. */
export async function recoverProject(
  project: Project,
  mode: RecoveryMode | 'undo',
  { confirmed, agreedDrops }: Pick<RecoverOptions, 'confirmed' | 'agreedDrops'> = {},
): Promise<RecoveryResult> {
  const options = { ...syncSettings(project), confirmed, agreedDrops };
  try {
    return await (mode === 'undo' ? undoRecovery(project.ledger, options) : recover(project.ledger, mode, options));
  } catch (error) {
    tellOfFailedSync(project, error);
    throw error;
  }
}
