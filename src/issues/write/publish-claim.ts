// Unlike a release, a claim stands only if the remote takes it.
import { hasCode, LedgerError } from '../../../merge/error.js';
import { type Draft, type Written } from '../../../sync/records/draft.js';
import { onMain } from '../../project/branches/claims.js';
import type { Project } from '../../project/project.js';
import { ruleBroken } from '../../text/errors.js';
import type { IssueSource } from '../query/select.js';
import { loadExternals } from '../rules/blockers.js';
import { writeAndPublish } from './publish.js';

export function publishClaim<T>(
  project: Project,
  claim: (source: IssueSource, draft: Draft) => Written<T>,
  stop?: AbortSignal,
): Promise<T> {
  project.refuseInOneCommit('A claim');
  return onMain(project, 'claim', async (main) => {
    refuseUnpublishedClaim(main);
    const externals = await loadExternals(main);
    try {
      return await writeAndPublish(
        main,
        (attempting, draft) => claim({ project: attempting, tree: draft.base, externals }, draft),
        stop,
      );
    } catch (error) {
      throw asFailedClaim(error);
    }
  });
}

export function refuseUnpublishedClaim({ settings, store }: Project): void {
  if (!settings['no-push'] || !store.remote()) return;
  throw ruleBroken(
    'A claim must be pushed, and the setting no-push is on. Nothing was claimed.',
    'Unset it, or assign the issue with `sl update ID --assignee NAME`.',
  );
}

/** A sync's own hint says that the change is saved locally, and a claim is not. */
function asFailedClaim(error: unknown): unknown {
  if (!(error instanceof LedgerError) || !hasCode(error, 'REMOTE_UNREACHABLE', 'PUSH_REFUSED')) return error;
  if (error.details.outcome === 'unknown') return error;
  const hint = 'A claim needs the remote. Run it again when `sl sync` works.';
  return new LedgerError(error.code, `Nothing was claimed. ${error.message}`, hint, error.details);
}
