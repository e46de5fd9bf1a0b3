// What a live view says of syncing, in the words of the commands.
import { noticeOfUnseen } from '../../../../sync/exchange/dropped-history.js';
import { recentNews } from '../../../../sync/exchange/recent-news.js';
import type { SyncStatus, SyncStop } from '../../../../sync/exchange/types.js';
import type { Notice, StoredConflict } from '../../../../sync/records/types.js';
import { MAIN } from '../../../../sync/store/data-branches.js';
import { judgeFailures } from '../../../project/federation.js';
import type { Project } from '../../../project/project.js';
import { federatedNames } from '../../../project/remote.js';
import { aboutMain, noticeOfConflicts, noticeOfRenames } from '../../../project/sync-notices.js';
import { statusOf } from '../../../project/sync-status.js';

export type Obstacle = Pick<SyncStop, 'code' | 'message' | 'hint'>;

export interface SyncState extends SyncStatus {
  /** Why syncing does not get through: the last sync's stop, or one that the next is sure to meet. */
  obstacle: Obstacle | null;
  /** What recent syncs met, whichever process ran them. `keys` name what each tells of. */
  news: (Notice & { keys: string[]; hasOpenConflicts?: boolean })[];
  /** On another data branch: how main stands. Its obstacle and its news count among those above too. */
  main?: SyncState;
}

export async function syncStateOf(project: Project): Promise<SyncState> {
  const own = await stateOfBranch(project);
  if (project.store.isMain) return own;
  const main = await stateOfBranch(project.onBranch(MAIN));
  const news = main.news.map(({ hasOpenConflicts, ...item }) => ({
    ...aboutMain(item),
    ...(hasOpenConflicts && { hint: 'Nothing is lost. To review it, run `sl branch switch main`.' }),
  }));
  const obstacle = own.obstacle ?? (main.obstacle && aboutMain(main.obstacle));
  return { ...own, obstacle, news: [...own.news, ...news], main };
}

async function stateOfBranch(project: Project): Promise<SyncState> {
  const status = await statusOf(project, { offline: true });
  const { conflicts, renamed } = recentNews(project.store, (await project.head()).tree);
  const failures = new Map(status.federated_stops.map((stop) => [stop.remote, stop]));
  const { fatal, warnings } = judgeFailures(project.settings, federatedNames(project), failures);
  const obstacle: Obstacle | undefined = status.stop ?? foreseenStop(status) ?? fatal;
  const unseen = status.unseen.length > 0 ? [noticeOfUnseen(status.unseen)] : [];
  return {
    ...status,
    obstacle: obstacle ? { code: obstacle.code, message: obstacle.message, hint: obstacle.hint } : null,
    news: [
      ...conflictNews(conflicts.filter(({ kept }) => kept !== null)),
      ...(renamed.length > 0 ? [{ ...noticeOfRenames(renamed), keys: renamed.map(({ to }) => to) }] : []),
      ...[...unseen, ...warnings].map((notice) => ({ ...notice, keys: [notice.message] })),
    ],
  };
}

function conflictNews(conflicts: readonly StoredConflict[]): SyncState['news'] {
  if (conflicts.length === 0) return [];
  const hasOpenConflicts = conflicts.some(({ resolved_at }) => !resolved_at);
  return [{ ...noticeOfConflicts(conflicts), keys: conflicts.map(({ id }) => id), hasOpenConflicts }];
}

/** A plain `git fetch` may have brought a rewrite, and an older program notes only a refusal. */
function foreseenStop({ rewritten, waiting_conflicts, last_refusal }: SyncStatus): Obstacle | undefined {
  if (rewritten) {
    const hint = 'Your records are safe here. Run `sl recover` to see what differs, and the ways out.';
    return { code: 'REMOTE_REWRITTEN', message: 'The remote’s ledger was rewritten.', hint };
  }
  if (waiting_conflicts > 0) {
    const message = 'Nothing is published while a conflict waits for your decision.';
    return { code: 'CONFLICTS_WAITING', message, hint: '`sl conflicts list` shows both values.' };
  }
  if (!last_refusal) return undefined;
  const message = `The remote refused the last push:\n${last_refusal.message}`;
  return { code: 'PUSH_REFUSED', message, hint: 'Run `sl doctor`.' };
}
