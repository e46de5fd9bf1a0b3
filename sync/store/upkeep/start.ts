import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { unlessCode } from '../../../merge/error.js';
import { statOf, unlessDiskRefuses, writeFile } from '../../disk/files.js';
import { tryLock } from '../../disk/lock.js';
import { dueNotes, hasGrownEnough, markDue, noteGrowth, upkeepFolder, weightOf } from '../../git/growth.js';
import { gitText } from '../../git/runner.js';
import type { Head } from '../../records/tree.js';
import { onlyWarn } from '../only-warn.js';
import type { Store } from '../store.js';
import { lastFailure, runDueUpkeep, upkeepLock } from './run.js';

// One or two may be left by a kill, or be waiting for a process that is just starting.
const MOST_UNFINISHED_RUNS = 2;

/** Starts upkeep in the background once the ledger has grown enough. Until then it costs reading one small file. */
export function startUpkeepIfDue(store: Store, head: Head): void {
  const { repo, mainBranch } = store;
  onlyWarn(store, "The ledger's objects were not packed, which loses nothing.", () => {
    countHistoryOnce(store, head);
    if (!hasGrownEnough(repo)) return;
    const unfinished = dueNotes(repo).length;
    markDue(repo);
    const release = tryLock(upkeepLock(repo));
    if (!release) return;
    release();
    if (unfinished > MOST_UNFINISHED_RUNS) warnOfUnfinished(store);
    // It is missing if someone has bundled the library into a program of their own.
    const program = unlessCode(['MODULE_NOT_FOUND'], () => createRequire(import.meta.url).resolve('../cli/upkeep.cjs'));
    if (program === undefined) runDueUpkeep(repo, mainBranch);
    else startInBackground(store, program);
  });
}

/** In a clone that is new, or that an earlier version has used, the whole history may be unpacked. */
function countHistoryOnce({ repo }: Store, { commit, tree }: Head): void {
  const mark = join(upkeepFolder(repo), 'counted');
  if (commit === undefined || statOf(mark)) return;
  const commits = Number(gitText(repo, ['rev-list', '--count', commit, '--']));
  const largest = [...tree.entries.values()].reduce((most, { size }) => Math.max(most, size), 0);
  noteGrowth(repo, weightOf(commits, largest));
  unlessDiskRefuses(() => writeFile(mark, ''));
}

function warnOfUnfinished({ repo, notify }: Store): void {
  const cause = lastFailure(repo) ?? 'Something stops it, as a sandbox does that ends with each command.';
  notify({
    level: 'warning',
    message: `Packing the ledger in the background has not finished lately, so .git grows. ${cause}`,
    hint: 'Run `sl doctor --fix`.',
  });
}

function startInBackground({ repo, mainBranch, notify }: Store, program: string): void {
  const child = spawn(process.execPath, [program, mainBranch], {
    // A linked worktree may be removed at any time.
    cwd: repo.gitDir === repo.commonDir ? repo.root : repo.commonDir,
    // In an editor's extension, `execPath` is the editor.
    env: { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' },
    detached: true,
    windowsHide: true,
    stdio: 'ignore',
  });
  child.on('error', ({ message }) => notify({ level: 'warning', message: `Packing did not start: ${message}` }));
  child.unref();
}
