import { hasCode, messageOf } from '../../../merge/error.js';
import type { Draft, Written } from '../../../sync/records/draft.js';
import type { Notice } from '../../../sync/records/types.js';
import { onMain } from '../../project/branches/claims.js';
import type { Project } from '../../project/project.js';
import { checkedRemote } from '../../project/remote.js';
import { syncWithNotices } from '../../project/sync.js';
import { completeWrite } from '../../project/team/after-write.js';

const GRACE_PERIOD = 5000;

/**
 * Makes a write on the remote's newest state, and keeps it only if the remote takes it. With no remote it is local.
 * A sync that loses a race writes again. Only the last attempt stands, so only its result and its notices count.
 */
export async function writeAndPublish<T>(
  project: Project,
  change: (project: Project, draft: Draft) => Written<T>,
  stop?: AbortSignal,
): Promise<T> {
  const { ledger } = project;
  let notices: Notice[] = [];
  const attempting = project.withNotify((notice) => notices.push(notice));
  const attempts: Written<T>[] = [];
  const attempt = (draft: Draft): Written<T> => {
    notices = [];
    const written = change(attempting, draft);
    completeWrite(attempting.store, draft, { isPublished: true });
    attempts.push(written);
    return written;
  };
  if (checkedRemote(project))
    await soonAfter(stop, (signal) => syncWithNotices(project, { conditionalWrite: attempt, signal }));
  else await ledger.write(attempt);
  const last = attempts.at(-1);
  if (!last) throw new Error('The sync ended without trying the write.');
  for (const notice of notices) project.notify(notice);
  return last.value;
}

/**
 * For a write that the team should see at once, but that races with nobody. If it can't be published it is saved here.
 * `what` is its noun. The last argument of `change` tells whether it is being made on the remote's newest state.
 */
export async function publishOrSave<T>(
  project: Project,
  what: string,
  change: (project: Project, draft: Draft, isPublished: boolean) => Written<T>,
  stop?: AbortSignal,
): Promise<T> {
  project.refuseInOneCommit(`${/^[aeiou]/.test(what) ? 'An' : 'A'} ${what}`);
  return onMain(project, what, async (main) => {
    const save = async (cause: string): Promise<T> => {
      const value = await main.write((draft) => change(main, draft, false));
      const hint = project.store.isMain
        ? 'Teammates see it once `sl sync` has pushed it.'
        : 'Teammates see it once main is synced. In a terminal, run `sl branch switch main`, then `sl sync`.';
      main.warn(`The ${what} is saved here, but not published. ${cause}`, hint);
      return value;
    };
    if (main.settings['no-push']) return save('The setting no-push is on.');
    try {
      return await writeAndPublish(main, (attempting, draft) => change(attempting, draft, true), stop);
    } catch (error) {
      if (!hasCode(error, 'REMOTE_UNREACHABLE', 'PUSH_REFUSED', 'READ_ONLY_REPOSITORY')) throw error;
      return save(messageOf(error));
    }
  });
}

/** A push that is cut off may have landed, so one that is under way gets some time to end. */
async function soonAfter<T>(stop: AbortSignal | undefined, work: (signal?: AbortSignal) => Promise<T>): Promise<T> {
  if (!stop) return work();
  const late = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const countDown = (): void => void (timer = setTimeout(() => late.abort(), GRACE_PERIOD));
  // A signal of its own, since Node warns when one has many listeners.
  const own = AbortSignal.any([stop]);
  if (own.aborted) countDown();
  else own.addEventListener('abort', countDown);
  try {
    return await work(late.signal);
  } finally {
    own.removeEventListener('abort', countDown);
    clearTimeout(timer);
  }
}
