import type { RecoverOptions } from '../../sync/recovery/precautions.js';
import { recover } from '../../sync/recovery/recover.js';
import { undoRecovery } from '../../sync/recovery/undo.js';
import type { RecoveryMode } from '../../sync/guards/types.js';
import type { RecoveryResult } from '../../sync/recovery/types.js';
import { usageError } from '../text/errors.js';
import type { Project } from './project.js';
import { checkedRemote } from './remote.js';
import { syncSettings, tellOfFailedSync, withHintsFor } from './sync.js';

type Options = Pick<RecoverOptions, 'confirmed' | 'agreedDrops' | 'squash'> & { remote?: string };

/** Takes a way out, or undoes the last one, under the same settings as any other sync. */
export async function recoverProject(
  project: Project,
  mode: RecoveryMode | 'undo',
  { confirmed, agreedDrops, squash, remote: asked }: Options = {},
): Promise<RecoveryResult> {
  if (squash && mode !== 'merge') throw usageError('--squash goes with --merge.', 'Run `sl recover --merge --squash`.');
  const remote = checkedRemote(project, asked);
  const options = { ...syncSettings(project, remote), confirmed, agreedDrops, squash };
  try {
    return await withHintsFor(
      asked,
      mode === 'undo' ? undoRecovery(project.ledger, remote, options) : recover(project.ledger, remote, mode, options),
    );
  } catch (error) {
    tellOfFailedSync(project, error);
    throw error;
  }
}
