import type { Draft, Written } from '../../../sync/records/draft.js';
import type { Notice } from '../../../sync/records/types.js';
import { Project } from '../../project/project.js';
import { checkedRemote } from '../../project/remote.js';
import { syncWithNotices } from '../../project/sync.js';

/**
 * Makes a write on the remote's newest state, and keeps it only if the remote takes it. With no remote it is local.
 * A sync that loses a race writes again. Only the last attempt stands, so only its result and its notices count.
 */
export async function writeAndPublish<T>(
  project: Project,
  change: (project: Project, draft: Draft) => Written<T>,
): Promise<T> {
  const { repo, cwd, settings, layout, ledger } = project;
  let notices: Notice[] = [];
  const attempting = new Project(repo, cwd, settings, layout, (notice) => notices.push(notice));
  const attempts: Written<T>[] = [];
  const attempt = (draft: Draft): Written<T> => {
    notices = [];
    const written = change(attempting, draft);
    attempts.push(written);
    return written;
  };
  if (checkedRemote(project)) await syncWithNotices(project, { conditionalWrite: (draft) => attempt(draft).subject });
  else await ledger.write(attempt);
  const last = attempts.at(-1);
  if (!last) throw new Error('The sync ended without trying the write.');
  for (const notice of notices) project.notify(notice);
  return last.value;
}
