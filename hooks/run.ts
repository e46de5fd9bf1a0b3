import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { toLedgerError } from '../merge/error.js';
import { readRef } from '../sync/git/refs.js';
import type { Remote, Store } from '../sync/store/store.js';
import type { Ledger } from '../sync/ledger/ledger.js';
import { reportOf } from '../sync/exchange/report.js';
import type { SyncOptions, SyncReport } from '../sync/exchange/types.js';
import { parsePushedRefs } from './check-push.js';
import { checkPrivateBranches, guardLedgerRefs } from './ledger-refs.js';
import { isEmptyRemote, isPushTo } from './push-target.js';
import type { HookName } from './types.js';

export interface HookCall {
  hook: HookName;
  args: readonly string[];
  input: string;
  /** A failed sync blocks the push. */
  isStrict: boolean;
  /** `sync.remote` is `none`. */
  isPrivate: boolean;
  /** Throws if the settings name no remote that exists. */
  checkedRemote: () => Remote | undefined;
  sync: (options: SyncOptions) => Promise<SyncReport>;
}

/** Throws only to block a push. Any other trouble is one warning. Give it a ledger that writes no tracked file. */
export async function runHook(ledger: Ledger, call: HookCall): Promise<SyncReport | undefined> {
  if (call.hook === 'pre-push' && guardPush(ledger.store, call) === 'pushes-ledger') return undefined;
  try {
    return existsSync(ledger.store.repo.stateDir) || hasRemoteLedger(ledger.store)
      ? await act(ledger, call)
      : undefined;
  } catch (error) {
    if (call.hook === 'pre-push' && call.isStrict) throw error;
    warnOfFailure(ledger.store, error);
    return reportOf(error);
  }
}

export function warnOfFailure({ notify }: Pick<Store, 'notify'>, error: unknown): void {
  const { message, details } = toLedgerError(error);
  const [cause = ''] = message.split('\n');
  notify({
    level: 'warning',
    message: `Issues were not synced. ${cause.replace(/:$/, '.')}`,
    hint: `Git goes on. Run ${'lost_objects' in details ? '`sl doctor --fix`' : '`sl sync` to see more'}.`,
  });
}

/** A push that carries the ledger gets no sync, which would move the remote's branch under it. */
function guardPush(store: Store, { args, input, isPrivate }: HookCall): 'pushes-ledger' | 'pushes-code' {
  const pushed = parsePushedRefs(input);
  if (isPrivate) checkPrivateBranches(store.mainBranch, pushed);
  return guardLedgerRefs(store, pushed, args[0]) ? 'pushes-ledger' : 'pushes-code';
}

async function syncBeforePush(
  store: Store,
  { args, input, sync, checkedRemote }: HookCall,
): Promise<SyncReport | undefined> {
  const remote = checkedRemote();
  if (!remote || !isPushTo(store.repo, remote.name, args)) return undefined;
  // A host makes the first branch that it gets the default one.
  if (await isEmptyRemote(store, remote.name, parsePushedRefs(input))) {
    store.notify({
      level: 'info',
      message: `sl: ${remote.name} is empty, so the code goes first.`,
      hint: 'Run `sl sync` next to publish the issues.',
    });
    return undefined;
  }
  return sync({});
}

async function act(ledger: Ledger, call: HookCall): Promise<SyncReport | undefined> {
  const { hook, args, sync } = call;
  if (hook === 'pre-push') return syncBeforePush(ledger.store, call);
  if (hook === 'post-merge' || (hook === 'post-rewrite' && args[0] !== 'amend')) return sync({ push: false });
  // A rebase checks out old commits on its way, and `post-rewrite` follows at its end.
  const isRebasing = ['rebase-merge', 'rebase-apply'].some((name) => existsSync(join(ledger.store.repo.gitDir, name)));
  if (hook === 'post-checkout' && !isRebasing) await ledger.read();
  return undefined;
}

function hasRemoteLedger(store: Store): boolean {
  const remote = store.remote();
  return remote !== undefined && readRef(store.repo, remote.trackingRef) !== undefined;
}
