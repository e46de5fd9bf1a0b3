import { readRef } from '../../sync/git/refs.js';
import { purge } from '../../sync/recovery/purge/purge.js';
import type { PurgeOptions, PurgeResult } from '../../sync/recovery/purge/types.js';
import type { Remote } from '../../sync/store/store.js';
import { ruleBroken } from '../text/errors.js';
import type { Project } from './project.js';
import { configuredRemotes } from './remote.js';
import { refuseForeignRemote } from './sovereignty.js';

export function purgeProject(project: Project, options: PurgeOptions): Promise<PurgeResult> {
  const beforePush = (remote: Remote): void => {
    refuseForeignRemote(project, remote);
    if (!project.settings['no-push']) return;
    const message = `The text is on ${remote.name}, and the setting no-push is on.`;
    throw ruleBroken(message, 'Unset it, then run `sl purge` again.');
  };
  return purge(project.ledger, { remotes: remotesToPurge(project), beforePush }, options);
}

/** The main one, the federated ones, and any that `sl sync --remote` has reached. */
function remotesToPurge(project: Project): Remote[] {
  const { store, repo } = project;
  const visited = store.gitConfig.remotes
    .map((name) => store.remoteNamed(name))
    .filter(({ syncedRef }) => readRef(repo, syncedRef) !== undefined);
  return [...new Map([...configuredRemotes(project), ...visited].map((remote) => [remote.name, remote])).values()];
}
