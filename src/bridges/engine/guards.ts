import { join } from 'node:path';
import { LedgerError } from '../../../merge/error.js';
import { acquireLock } from '../../../sync/disk/lock.js';
import { MAIN } from '../../../sync/store/data-branches.js';
import type { Project } from '../../project/project.js';

const MAX_CREATIONS = 20;
const MAX_UPDATES = 40;

/** A draft of the ledger may be thrown away, and what was sent to a service can't be. */
export function refuseDataBranch({ store }: Project): void {
  if (store.dataBranch === MAIN) return;
  const message = `Bridges work on the data branch main, and this checkout is on ${store.dataBranch}.`;
  throw new LedgerError('RULE_BROKEN', message, 'Run `sl branch switch main` first.');
}

/** One run of a bridge at a time in a clone. It is not the ledger's lock, so other commands go on. */
export async function withBridgeLock<T>(project: Project, name: string, work: () => Promise<T>): Promise<T> {
  const release = await acquireLock(stateFile(project, name, 'lock'), project.settings['sync.timeout'] * 1000);
  try {
    return await work();
  } finally {
    release();
  }
}

export function stateFile({ repo }: Project, name: string, ending: string): string {
  return join(repo.stateDir, 'bridges', `${name}.${ending}`);
}

export function refuseBulk(name: string, target: string, planned: { created: number; updated: number }): void {
  const { created, updated } = planned;
  if (created <= MAX_CREATIONS && updated <= MAX_UPDATES) return;
  throw new LedgerError(
    'CONFIRMATION_NEEDED',
    `This would create ${created} and update ${updated} issues in ${target}. Nothing was sent.`,
    `See them with \`sl ${name} sync --dry-run\`, narrow them with the setting ${name}.push_label, or go on with --yes.`,
    { planned },
  );
}
