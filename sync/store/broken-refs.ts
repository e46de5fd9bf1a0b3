// A power cut can leave a ref's file empty or full of zeros. Git then refuses to move that ref, and to fetch anything.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { ifPresent, removeFile, renameFile, replaceFile } from '../disk/files.js';
import { isAncestor } from '../git/commits.js';
import { readReflog } from '../git/integrity/reflogs.js';
import { hasCommit } from '../git/objects.js';
import { isBrokenRef, removeIfBroken } from '../git/refs.js';
import { gitPath } from '../git/repository.js';
import { MEND_THE_CLONE } from '../git/runner.js';
import { isLedgerRef } from './data-branches.js';
import type { Remote, Store } from './store.js';
import { mendCommonDirLink } from './worktree.js';

export function listBrokenRefs(store: Store): string[] {
  const { repo } = store;
  const names = ifPresent(() => readdirSync(join(repo.commonDir, 'refs'), { recursive: true, encoding: 'utf8' })) ?? [];
  return names
    .map((name) => `refs/${gitPath(name)}`)
    .filter((ref) => !ref.endsWith('.lock') && isLedgerRef(store, ref) && isBrokenRef(repo, ref));
}

/** A fetch runs beside the transaction that would put these right. */
export function mendBeforeFetch(store: Store, { syncedRef }: Remote): void {
  mendCommonDirLink(store.repo);
  mendBrokenBranch(store);
  removeIfBroken(store.repo, syncedRef);
}

/** Only removing the file would uncover an older commit in `packed-refs`, or start again from the remote. */
export function mendBrokenBranch(store: Store): void {
  const { repo, ref, branch } = store;
  if (!isBrokenRef(repo, ref)) return;
  const tip = lastKnownTip(store);
  if (tip !== undefined && !hasCommit(repo, tip))
    throw new LedgerError('GIT_FAILED', `Git has lost the last commit of ${branch}.`, MEND_THE_CLONE);
  if (tip === undefined) {
    removeIfBroken(repo, ref);
    return;
  }
  // Git moves no broken ref, and so nobody else is writing this one. A rename leaves no moment without it.
  const whole = join(repo.stateDir, `mended-ref-${process.pid}`);
  replaceFile(whole, `${tip}\n`, { durable: true });
  const isMended = renameFile(whole, join(repo.commonDir, ref), () => isBrokenRef(repo, ref));
  removeFile(whole);
  if (!isMended) return;
  const message = `Git's file for the branch ${branch} was broken. It now continues from its last commit, ${tip.slice(0, 8)}.`;
  store.notify({ level: 'info', message });
}

/** The same cut may have taken the end of the reflog or of the worktree's notes, so the later of the two counts. */
export function lastKnownTip(store: Store): string | undefined {
  const { repo, ref, branch } = store;
  const { head, manifest } = store.openWorktree();
  const shown = (manifest?.branch ?? branch) === branch ? (head ?? manifest?.commit) : undefined;
  const logged = readReflog(repo, ref).entries[0]?.to;
  if (shown === undefined || logged === undefined) return shown ?? logged;
  return [logged, shown].find((oid) => !hasCommit(repo, oid)) ?? (isAncestor(repo, logged, shown) ? shown : logged);
}
