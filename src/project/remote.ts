// The one place where `sync.remote` becomes a remote. The layers below are handed the result.
import { LedgerError } from '../../merge/error.js';
import type { Remote, Store } from '../../sync/store/store.js';
import type { Settings } from '../config/types.js';

interface ConfiguredStore {
  store: Store;
  settings: Pick<Settings, 'sync.remote'>;
}

/** The remote that the setting names. Without the setting: the only remote, or else `origin`. */
export function chooseRemoteName({ store, settings }: ConfiguredStore): string | undefined {
  const wanted = settings['sync.remote'];
  if (wanted === 'none') return undefined;
  const { remotes } = store.gitConfig;
  if (wanted === null && remotes.length === 1) return remotes[0];
  return remotes.find((name) => name === (wanted ?? 'origin'));
}

/** The remote to sync with. Having none is fine for a private ledger or a clone without remotes, and else an error. */
export function checkedRemote(project: ConfiguredStore): Remote | undefined {
  const { store, settings } = project;
  const name = chooseRemoteName(project);
  if (name !== undefined) return store.remoteNamed(name);
  const wanted = settings['sync.remote'];
  if (wanted === 'none') return undefined;
  const { remotes } = store.gitConfig;
  if (wanted === null && remotes.length === 0) return undefined;
  const known = remotes.join(', ') || 'none';
  throw new LedgerError(
    'INVALID_SETTING',
    wanted === null
      ? `None of the remotes (${known}) is named origin.`
      : `sync.remote is "${wanted}", but the remotes are: ${known}.`,
    'Choose one with `sl config set --local sync.remote NAME`, or `none` to keep the ledger private.',
  );
}
