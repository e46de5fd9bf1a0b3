import { LedgerError } from '../merge/error.js';
import { droppedHistoryError } from '../sync/exchange/dropped-history.js';
import { isAncestor } from '../sync/git/commits.js';
import { hasCommit } from '../sync/git/objects.js';
import { readRef } from '../sync/git/refs.js';
import { MAIN } from '../sync/store/data-branches.js';
import { holdsAnyDropped } from '../sync/store/dropped-history.js';
import type { Store } from '../sync/store/store.js';
import { ConfirmedDeletions, massDeletionError, tooMany, vanishedRecords } from '../sync/guards/mass-deletion.js';
import { refuseSecrets } from '../sync/guards/secrets.js';
import { ownWaitingConflicts } from '../sync/store/own-conflicts.js';
import { mayBeForced } from './forced-push.js';

export interface PushedRef {
  /** The local ref, or whatever else the push named. */
  source: string;
  ref: string;
  /** `undefined` when the push deletes the ref. */
  commit: string | undefined;
  replaces: string | undefined;
}

/** The lines that git gives a `pre-push` hook. */
export function parsePushedRefs(input: string): PushedRef[] {
  const unlessZero = (oid: string | undefined): string | undefined =>
    oid === undefined || /^0+$/.test(oid) ? undefined : oid;
  return [...input.matchAll(/^(.*) ([0-9a-f]+) (\S+) ([0-9a-f]+)\r?$/gm)].map(
    ([, source = '', commit, ref = '', replaces]) => ({
      source,
      ref,
      commit: unlessZero(commit),
      replaces: unlessZero(replaces),
    }),
  );
}

/** `--all` takes the sync branch along, and `--mirror` our other refs too. A hook can't leave out one ref, only stop all. */
export function checkPrivateLedger(branch: string, pushed: readonly PushedRef[]): void {
  const holdsLedger = ({ source }: PushedRef): boolean =>
    source === `refs/heads/${branch}` ||
    source.startsWith('refs/specledger/') ||
    (source.startsWith('refs/remotes/') && source.endsWith(`/${branch}`));
  const leak = pushed.find(
    (push) => push.commit !== undefined && (holdsLedger(push) || push.ref === `refs/heads/${branch}`),
  );
  if (!leak) return;
  throw new LedgerError(
    'RULE_BROKEN',
    `This push would publish ${leak.source}, but the ledger is private (sync.remote is none). Nothing was pushed.`,
    `Push your branches by name. To publish the ledger on purpose, use \`git push --no-verify\`.`,
  );
}

/** Git lists a ref whose remote commit it lacks, though it will refuse that ref by itself unless the push is forced. */
export function willGitRefuse(store: Store, { commit, replaces }: PushedRef, remote: string | undefined): boolean {
  if (commit === undefined || replaces === undefined) return false;
  return !hasCommit(store.repo, replaces) && !mayBeForced(store.repo, remote);
}

/** A push of the sync branch by hand skips the guards of `sl sync`, so they are applied here. */
export function checkHandMadePush(store: Store, { commit, replaces }: PushedRef): void {
  const { repo, branch } = store;
  if (commit !== undefined && ownWaitingConflicts(store, store.treeAt(commit)).length > 0) {
    throw new LedgerError(
      'CONFLICTS_WAITING',
      `This push would publish ${branch} while a conflict in it waits for your decision. Nothing was pushed.`,
      'Push your branches by name, or run `sl conflicts list`, resolve each, then `sl sync`.',
    );
  }
  if (commit !== undefined) {
    refuseDroppedHistory(store, commit, replaces);
    refuseSecrets(store, commit);
  }
  if (replaces === undefined) return;
  if (commit === undefined || !hasCommit(repo, replaces) || !isAncestor(repo, replaces, commit)) {
    const message = `This push would ${commit === undefined ? 'delete' : 'rewrite'} ${branch} on the remote, and so drop other people's changes.`;
    const hint =
      commit === undefined && !store.isMain
        ? `Run \`sl branch delete ${store.dataBranch} --published\`, which keeps a backup.`
        : 'Run `sl sync`. To replace it on purpose, use `sl recover --force-push` or `git push --no-verify`.';
    throw new LedgerError('REMOTE_REWRITTEN', message, hint);
  }
  const before = store.treeAt(replaces);
  const confirmed = new ConfirmedDeletions(store);
  const records = tooMany(
    before,
    vanishedRecords(before, store.treeAt(commit)).filter((record) => !confirmed.has(record)),
  );
  if (records.length === 0) return;
  const error = massDeletionError(store, [{ direction: 'outgoing', records, range: [commit, `^${replaces}`] }]);
  if (store.options.stopsMassDeletion) throw error;
  store.notify({ level: 'warning', message: error.message });
}

/** `git push --all` takes along a data branch that began on the history which a rewrite removed. */
function refuseDroppedHistory(store: Store, commit: string, replaces: string | undefined): void {
  const [remote, ofMain] = [store.remote(), store.onDataBranch(MAIN).remote()];
  if (!remote || !ofMain) return;
  const tips = [replaces, readRef(store.repo, ofMain.syncedRef)];
  const published = tips.flatMap((tip) => (tip !== undefined && hasCommit(store.repo, tip) ? tip : []));
  if (holdsAnyDropped(store, remote.name, commit, published)) throw droppedHistoryError(store, remote);
}
