import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { toLedgerError } from '../merge/error.js';
import { readRef } from '../sync/git/refs.js';
import type { Ledger } from '../sync/ledger.js';
import type { SyncOptions, SyncReport } from '../sync/types.js';
import { checkHandMadePush, parsePushedRefs } from './check-push.js';
import type { HookName } from './types.js';

export interface HookCall {
  hook: HookName;
  args: readonly string[];
  input: string;
  /** A failed sync blocks the push. */
  isStrict: boolean;
  sync: (options: SyncOptions) => Promise<SyncReport>;
}

/** Throws only to block a push. Any other trouble is one warning. Give it a ledger that writes no tracked file. */
export async function runHook(ledger: Ledger, call: HookCall): Promise<SyncReport | undefined> {
  const { repo } = ledger;
  const handMade =
    call.hook === 'pre-push' ? parsePushedRefs(call.input).find(({ ref }) => ref === ledger.ref) : undefined;
  // Syncing now would move the remote's branch under that very push.
  if (handMade) checkHandMadePush(ledger, handMade);
  if (handMade || !(existsSync(repo.stateDir) || hasRemoteLedger(ledger))) return undefined;
  try {
    return await act(ledger, call);
  } catch (error) {
    if (call.hook === 'pre-push' && call.isStrict) throw error;
    warnOfFailure(ledger, error);
    return undefined;
  }
}

export function warnOfFailure({ notify }: Pick<Ledger, 'notify'>, error: unknown): void {
  const [cause = ''] = toLedgerError(error).message.split('\n');
  notify({
    level: 'warning',
    message: `Issues were not synced. ${cause.replace(/:$/, '.')}`,
    hint: 'Git goes on. Run `sl sync` to see more.',
  });
}

async function act(ledger: Ledger, { hook, args, sync }: HookCall): Promise<SyncReport | undefined> {
  if (hook === 'pre-push') return sync({});
  if (hook === 'post-merge' || (hook === 'post-rewrite' && args[0] !== 'amend')) return sync({ push: false });
  // A rebase checks out old commits on its way, and `post-rewrite` follows at its end.
  const isRebasing = ['rebase-merge', 'rebase-apply'].some((name) => existsSync(join(ledger.repo.gitDir, name)));
  if (hook === 'post-checkout' && !isRebasing) await ledger.read();
  return undefined;
}

function hasRemoteLedger(ledger: Ledger): boolean {
  const remote = ledger.remote();
  return remote !== undefined && readRef(ledger.repo, remote.trackingRef) !== undefined;
}
