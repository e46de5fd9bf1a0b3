// Syncs with a second remote. It stays reachable for a clone that has lost the first.
import { recoverFromRewrite, syncWith } from './commands.mjs';
import { copyIn, exchanged, MAIN, mayExchange } from './copy.mjs';
import { acknowledgeEdits, look } from './look.mjs';

export const REMOTES = [
  [8, syncBackup],
  [2, readBackup],
  [5, syncFederated],
  [1, killBackupSync],
];

export function syncBackup(context) {
  return syncWith(context, context.team.backup);
}

async function readBackup(context) {
  const { clone, team } = context;
  const copy = copyIn(team.backup, clone.dataBranch);
  acknowledgeEdits(context);
  clone.copy.mayReceive(copy);
  try {
    await clone.ledger.sync({ remote: 'backup', push: false, massDeletion: 'allow' });
  } catch (error) {
    return `sync --remote backup --no-push, ${await recoverFromRewrite(context, team.backup, error)}`;
  }
  clone.copy.receive(copy);
  await look(context);
  return 'sync --remote backup --no-push, then list';
}

async function syncFederated(context) {
  const { clone, team, model } = context;
  acknowledgeEdits(context);
  mayExchange(clone, [team.remote, team.backup]);
  let report;
  try {
    report = await clone.federatedLedger.sync({ massDeletion: 'allow' });
  } catch (error) {
    if (error.code === 'REMOTE_UNREACHABLE' && clone.isOffline) return 'sync by federation, with origin down';
    return `sync by federation, ${await recoverFromRewrite(context, team.remote, error)}`;
  }
  const [{ synced, error }] = report.federated;
  // The backup has guards of its own, and the decision on a deletion was for origin alone.
  const isGuarded = error?.code === 'MASS_DELETION' || (error?.code === 'REMOTE_REWRITTEN' && model.wasRewritten);
  if (error && !isGuarded) throw new Error(`The backup was not synced: ${error.message}`);
  if (report.state !== 'synced' && clone.dataBranch === MAIN) throw new Error(`The sync ended as ${report.state}.`);
  exchanged(clone, [...(report.state === 'synced' ? [team.remote] : []), ...(synced ? [team.backup] : [])]);
  await look(context);
  return `sync by federation${error ? `, and the backup stops with ${error.code}` : ''}, then list`;
}

function killBackupSync({ clone, team, random }) {
  const step = 1 + random.below(24);
  mayExchange(clone, [team.backup]);
  const hasEnded = team.program.runKilled(clone.dir, ['sync', '--remote', 'backup'], step);
  return `sync --remote backup, killed at its step ${step}${hasEnded ? ' (it ended first)' : ''}`;
}
