// Syncs, with the first remote and with a second, which stays reachable for a clone that is offline.
import type { SpecLedger, SyncOptions } from '../../../src/index.js';
import type { Actions, Turn } from '../step.js';
import { Fault, watch } from '../watch.js';
import { codeOf } from './commands.js';

export const SYNCS: Actions = { sync: [20, (turn) => sync(turn)] };

export const REMOTES: Actions = {
  'sync with the backup': [4, (turn) => sync(turn, { remote: 'backup' })],
  'read the backup': [1, (turn) => sync(turn, { remote: 'backup', push: false })],
  'sync by federation': [2, (turn) => sync(turn, {}, true)],
};

export function sync(turn: Turn, options: SyncOptions = {}, isFederated = false): Promise<string> {
  const { team, clone } = turn;
  const flags = [options.remote && `--remote ${options.remote}`, options.push === false && '--no-push'];
  const command = ['sync', ...flags, isFederated && 'by federation'].filter(Boolean).join(' ');
  return watch(turn, async (plain) => {
    const ledger = isFederated ? await clone.open({ 'federation.remote': 'backup' }) : plain;
    try {
      const {
        merged,
        rewritten,
        unseen = [],
        federated = [],
      } = await ledger.sync({ ...options, massDeletion: 'allow' });
      clone.said.push(...unseen.map(({ id }) => `unseen: ${id}`));
      for (const { error } of federated)
        if (error && !isGuard(turn, error.code)) throw new Fault(`the backup was not synced: ${error.message}`);
      return `${command}${merged ? ', which merges' : ''}${rewritten ? ', and follows a rewrite' : ''}`;
    } catch (error) {
      const isCutOff = codeOf(error) === 'REMOTE_UNREACHABLE' && clone.isOffline && !options.remote;
      if (!isCutOff && !(codeOf(error) === 'REMOTE_REWRITTEN' && team.wasRewritten)) throw error;
      await (isCutOff ? plain.issues.list() : recover(turn, plain, options));
      return `${command}, ${isCutOff ? 'offline' : 'stopped by a rewrite; recover --merge'}`;
    }
  });
}

async function recover({ choice }: Turn, ledger: SpecLedger, { remote }: SyncOptions): Promise<void> {
  try {
    await ledger.recovery.run('merge', { remote, squash: choice % 4 === 3 });
  } catch (error) {
    if (codeOf(error) !== 'MASS_DELETION') throw error;
    await ledger.sync({ remote, massDeletion: 'allow' });
  }
}

/** The backup has guards of its own, and the decision on a deletion was for the first remote alone. */
function isGuard({ team }: Turn, code: string): boolean {
  return code === 'MASS_DELETION' || (code === 'REMOTE_REWRITTEN' && team.wasRewritten);
}
