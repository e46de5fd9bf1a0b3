import { LedgerError } from '../merge/error.js';
import { isAncestor } from '../sync/git/commits.js';
import { hasCommit } from '../sync/git/objects.js';
import type { Ledger } from '../sync/ledger.js';
import { ConfirmedDeletions, massDeletionError, tooMany, vanishedRecords } from '../sync/publish/mass-deletion.js';

export interface PushedRef {
  ref: string;
  /** `undefined` when the push deletes the ref. */
  commit: string | undefined;
  replaces: string | undefined;
}

/** The lines that git gives a `pre-push` hook. */
export function parsePushedRefs(input: string): PushedRef[] {
  const unlessZero = (oid: string | undefined): string | undefined => (/^0+$/.test(oid ?? '0') ? undefined : oid);
  return [...input.matchAll(/ ([0-9a-f]+) (\S+) ([0-9a-f]+)\r?$/gm)].map(([, commit, ref = '', replaces]) => ({
    ref,
    commit: unlessZero(commit),
    replaces: unlessZero(replaces),
  }));
}

/** A push of the sync branch by hand skips the guards of `sl sync`, so they are applied here. */
export function checkHandMadePush(ledger: Ledger, { commit, replaces }: PushedRef): void {
  const { repo, branch } = ledger;
  if (replaces === undefined) return;
  if (commit === undefined || !hasCommit(repo, replaces) || !isAncestor(repo, replaces, commit)) {
    const message = `This push would ${commit === undefined ? 'delete' : 'rewrite'} ${branch} on the remote, and so drop other people's changes.`;
    throw new LedgerError(
      'REMOTE_REWRITTEN',
      message,
      'Run `sl sync`. To replace it on purpose, use `sl recover --force-push` or `git push --no-verify`.',
    );
  }
  const before = ledger.treeAt(replaces);
  const confirmed = new ConfirmedDeletions(ledger);
  const records = tooMany(
    before,
    vanishedRecords(before, ledger.treeAt(commit)).filter((record) => !confirmed.has(record)),
  );
  if (records.length === 0) return;
  const error = massDeletionError(ledger, [{ direction: 'outgoing', records, range: [commit, `^${replaces}`] }]);
  if (ledger.options.stopsMassDeletion) throw error;
  ledger.notify({ level: 'warning', message: error.message });
}
