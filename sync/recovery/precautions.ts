// Shared by a recovery and its undoing: they ask before dropping, name their backup, and push only with a lease.
import { LedgerError } from '../../merge/error.js';
import { pushCommit } from '../exchange/remote/push.js';
import { forgetRefusal } from '../exchange/remote/refusal.js';
import type { RunOptions } from '../exchange/sync.js';
import type { Transport } from '../exchange/remote/transport.js';
import { listLines } from '../records/tree-diff.js';
import type { RecordSummary } from '../records/types.js';
import type { Remote, Store } from '../store/store.js';
import { describeDrop, type RecoveryResult } from './types.js';

export interface RecoverOptions extends Pick<RunOptions, 'push' | 'beforePush' | 'squash'> {
  /** Needed when the way out drops records. */
  confirmed?: boolean | undefined;
  /** The drops that a person saw and agreed to. Any other needs asking again. */
  agreedDrops?: readonly RecordSummary[] | undefined;
}

export function requireConfirmation(
  mode: RecoveryResult['mode'],
  drops: RecordSummary[],
  { confirmed, agreedDrops = [] }: RecoverOptions,
): RecordSummary[] {
  const keyOf = ({ table, id, change }: RecordSummary): string => `${table}/${id}/${change}`;
  const agreed = new Set(agreedDrops.map(keyOf));
  if (confirmed || drops.every((drop) => agreed.has(keyOf(drop)))) return drops;
  const message = `\`sl recover --${mode}\` would drop changes to ${drops.length === 1 ? '1 record' : `${drops.length} records`}:${listLines(drops, describeDrop)}`;
  throw new LedgerError(
    'CONFIRMATION_NEEDED',
    message,
    `Nothing was changed. Run \`sl recover --${mode} --yes\` to go on.`,
    { records: drops },
  );
}

export function requirePushing(mode: RecoveryResult['mode'], options: RecoverOptions): void {
  if (options.push !== false) return;
  throw new LedgerError(
    'RULE_BROKEN',
    `\`sl recover --${mode}\` must push, and the setting no-push is on. Nothing was changed.`,
    'Unset it, then run the command again.',
  );
}

export async function pushWithLease(transport: Transport, commit: string, expected: string | undefined): Promise<void> {
  const { outcome } = await pushCommit(transport, { commit, onto: expected, isForced: true });
  if (outcome === 'accepted') return forgetRefusal(transport.store, transport.remote.name);
  throw new LedgerError(
    'PUSH_REFUSED',
    'Someone pushed to the remote in the meantime, so it was not replaced.',
    'Run `sl recover` to see the new state.',
  );
}

export function requireRemote(remote: Remote | undefined): Remote {
  if (remote) return remote;
  throw new LedgerError(
    'NOT_FOUND',
    'The ledger has no remote, so there is nothing to recover from.',
    'To undo a local change, use `sl revert` or `sl restore`.',
  );
}

/** A backup's name says which remote it is of, unless that is the main one. */
export function backupLabel(store: Store, remote: Remote, mode: RecoveryResult['mode']): string {
  return remote.name === store.remote()?.name ? mode : `at-${remote.syncedRef.split('/').at(-2)}-${mode}`;
}
