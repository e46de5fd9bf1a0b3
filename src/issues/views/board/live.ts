// What a live view of the ledger reads.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { readLastSync, stopOf } from '../../../../sync/exchange/last-sync.js';
import { newsSignature } from '../../../../sync/exchange/recent-news.js';
import { lastRefusal } from '../../../../sync/exchange/remote/refusal.js';
import { readRef } from '../../../../sync/git/refs.js';
import { toLogEntry, unparsedLog } from '../../../../sync/history/log.js';
import type { LogOptions } from '../../../../sync/history/types.js';
import { federatedStops } from '../../../project/sync-status.js';
import { MAIN } from '../../../../sync/store/data-branches.js';
import { withClaimsOnMain } from '../../query/claims-on-main.js';
import { openIssues } from '../../query/select.js';
import { type Activity, withFirstChanges, withoutWholeRecords } from './activity.js';
import { cardsOf } from './cards.js';
import type { Board } from './types.js';
import type { Project } from '../../../project/project.js';

const MINUTE = 60_000;

export async function boardOf(project: Project): Promise<Board> {
  const cards = cardsOf(await withClaimsOnMain(await openIssues(project)), project);
  const { repo, store } = project;
  const key = createHash('sha256').update(repo.root).digest('hex').slice(0, 12);
  return { name: basename(repo.root), actor: store.identity.actor(), key, data_branch: store.dataBranch, cards };
}

/** It holds the minute too, since a deferral ends, and another project's blocker closes, with no commit here. */
export async function versionOf(project: Project): Promise<string> {
  const { repo, store } = project;
  const { commit } = await project.head();
  // The inbox is main's, on any data branch.
  const main = store.isMain ? undefined : project.onBranch(MAIN);
  const ofMain = main ? [readRef(repo, main.store.ref), syncStamp(main)] : [];
  return [store.branch, commit, syncStamp(project), ...ofMain, Math.floor(Date.now() / MINUTE)].join(' ');
}

export async function activityOf({ ledger }: Project, options: LogOptions): Promise<Activity[]> {
  const commits = (await unparsedLog(ledger, options)).map(withFirstChanges);
  return commits.map((commit) => ({ ...withoutWholeRecords(toLogEntry(commit)), more: commit.more }));
}

/** By the minute, so that syncs with the same outcome don't each make the page read all again. */
function syncStamp(project: Project): string {
  const { repo, store } = project;
  const remote = store.remote();
  const tips = remote && [readRef(repo, remote.trackingRef), readRef(repo, remote.syncedRef)];
  const last = remote ? readLastSync(store, remote) : {};
  const stops = [stopOf(last), ...federatedStops(project, remote)].map((stop) => stop?.message);
  const times = [last.syncedAt?.slice(0, 16), lastRefusal(store, remote)?.at];
  const facts = JSON.stringify([remote?.name, tips, times, stops, newsSignature(store)]);
  return createHash('sha256').update(facts).digest('hex').slice(0, 12);
}
