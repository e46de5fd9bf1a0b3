import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { MARKER } from '../../hooks/script.js';
import { readText, removeFile, replaceFile } from '../../sync/disk/files.js';
import { readRef } from '../../sync/git/refs.js';
import type { Repository } from '../../sync/git/repository.js';
import { onlyWarn } from '../../sync/store/only-warn.js';
import type { Project } from './project.js';

/**
 * Whether to say that a write is unpublished: only where nothing will publish it, and once between two syncs.
 * Every write asks, so this reads git's files and starts no process.
 */
export function takeReminder({ repo, settings, store }: Project): boolean {
  if (settings['sync.remote'] === 'none' || settings['no-push'] || existsSync(markerPath(repo))) return false;
  const config = readText(join(repo.commonDir, 'config')) ?? '';
  const remotes = [...config.matchAll(/^\s*\[remote "(.+)"\]/gm)].flatMap(([, name]) => name ?? []);
  if (remotes.length === 0 || hasHooks(repo, config)) return false;
  // A write may have changed nothing. Refs in a reftable take a process to read.
  const isPublished = (name: string): boolean => readRef(repo, store.remoteNamed(name).syncedRef) === store.tip();
  if (!repo.usesReftable && settings['auto-commit'] === 'on' && remotes.some(isPublished)) return false;
  onlyWarn(store, 'The reminder to sync may come again.', () => replaceFile(markerPath(repo), ''));
  return true;
}

export function resetReminder({ repo, store }: Project): void {
  if (!existsSync(markerPath(repo))) return;
  onlyWarn(store, 'The next write may not remind you to sync.', () => removeFile(markerPath(repo)));
}

/** Hooks may be in another folder, or a manager's. The merge driver is installed with them, and is always here. */
function hasHooks({ commonDir }: Repository, config: string): boolean {
  return (
    /^\s*\[merge "specledger/m.test(config) || (readText(join(commonDir, 'hooks', 'pre-push')) ?? '').includes(MARKER)
  );
}

function markerPath({ stateDir }: Repository): string {
  return join(stateDir, 'reminded');
}
