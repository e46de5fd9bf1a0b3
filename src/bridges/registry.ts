import { LedgerError } from '../../merge/error.js';
import type { BridgeName } from '../config/bridge-keys.js';
import type { Adapter } from './adapter.js';

/** Only the adapter that runs is loaded. */
export const ADAPTERS: Partial<Record<BridgeName, () => Promise<{ default: Adapter }>>> = {
  github: () => import('./github/adapter.js'),

  linear: () => import('./linear/adapter.js'),

  jira: () => import('./jira/adapter.js'),
};

export async function loadAdapter(name: BridgeName): Promise<Adapter> {
  const load = ADAPTERS[name];
  if (load) return (await load()).default;
  throw new LedgerError('USAGE', `There is no bridge to ${name}.`, `Use one of: ${Object.keys(ADAPTERS).join(', ')}.`);
}
