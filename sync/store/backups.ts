import { timestampName } from '../disk/timestamp.js';
import { isAncestor } from '../git/commits.js';
import { hasCommit } from '../git/objects.js';
import { listRefs } from '../git/ref-listing.js';
import { readRef, updateRefs } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import type { Store } from './store.js';

/** The tips before a recovery, and `result`, our tip after it. */
export type BackupTips = Partial<Record<'local' | 'remote' | 'synced' | 'result', string | undefined>>;

export interface Backup extends BackupTips {
  name: string;
}

export function saveBackup(store: Store, label: string, tips: BackupTips): string {
  const name = `${prefixOf(store)}/${timestampName()}-${label}`;
  addToBackup(store.repo, name, tips);
  return name;
}

/** For a rewrite that needed no recovery, and so has none to undo. */
export function keepRewritten(repo: Repository, local: string | undefined): void {
  addToBackup(repo, `refs/specledger/rewritten/${timestampName()}`, { local });
}

/** A `git reset` or a forced fetch can move the branch off commits that nobody else has. */
export function keepIfLeftBehind(store: Store, previous: string | undefined, tip: string): void {
  const { repo, branch } = store;
  if (previous === undefined || !hasCommit(repo, previous) || isAncestor(repo, previous, tip)) return;
  const remote = store.remote();
  const synced = remote && readRef(repo, remote.syncedRef);
  if (synced !== undefined && isAncestor(repo, previous, synced)) return;
  keepRewritten(repo, previous);
  const short = previous.slice(0, 8);
  store.notify({
    level: 'warning',
    message: `Git moved ${branch} away from ${short}, which was not published. That commit is kept under refs/specledger/rewritten/.`,
    hint: `\`sl diff HEAD ${short}\` shows what it has, and \`sl restore ID --from ${short}\` brings a record back.`,
  });
}

export function addToBackup(repo: Repository, name: string, tips: BackupTips): void {
  const updates = Object.entries(tips).flatMap(([role, to]) =>
    to === undefined ? [] : { ref: `${name}/${role}`, to },
  );
  updateRefs(repo, updates, 'back up');
}

export function latestBackup(store: Store): Backup | undefined {
  let latest: Backup | undefined;
  // A backup's name starts with its time.
  for (const [ref, oid] of listRefs(store.repo, [prefixOf(store)])) {
    const [, name, role] = /^(.+)\/(local|remote|synced|result)$/.exec(ref) ?? [];
    if (name === undefined || role === undefined) continue;
    if (latest?.name !== name) latest = { name };
    latest[role as keyof BackupTips] = oid;
  }
  return latest;
}

/** An undo must never put one data branch's state on another. */
function prefixOf({ branch, mainBranch }: Store): string {
  return branch === mainBranch ? 'refs/specledger/backups' : `refs/specledger/branch-backups/${branch}`;
}
