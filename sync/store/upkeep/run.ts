// Upkeep packs the ledger's objects, and brings the index of its history up to date. It takes no lock that a command
// waits for. docs/storage.md says when it runs.
import { join } from 'node:path';
import { messageOf } from '../../../merge/error.js';
import { Cache } from '../../disk/cache.js';
import { readText, removeFile, removeTree } from '../../disk/files.js';
import { tryLock } from '../../disk/lock.js';
import { listCommits } from '../../git/commits.js';
import { GitConfig } from '../../git/config.js';
import { dueNotes, isStillThere, readDueGrowth, saveUpkeepNote, upkeepFolder } from '../../git/growth.js';
import { packLedger } from '../../git/ledger-objects.js';
import { isObjectId } from '../../git/objects.js';
import { readRef } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { HistoryIndex } from '../versions/history-index.js';
import { commitsBetween } from '../versions/record-history.js';

// The index would hold a copy of a whole import, of which a record's history needs only one file.
const MOST_FILES_INDEXED = 10;

/** If another process is at it, that one does what is due. It looks once more after it has freed the lock. */
export function runDueUpkeep(repo: Repository, branch: string): void {
  while (dueNotes(repo).length > 0) {
    const release = tryLock(upkeepLock(repo));
    if (!release) return;
    try {
      runUpkeep(repo, branch);
    } finally {
      release();
    }
  }
}

/** Call it under the upkeep's lock. A failure is noted for later commands to tell, and thrown. */
export function runUpkeep(repo: Repository, branch: string): void {
  const { commits, clear } = readDueGrowth(repo);
  try {
    packLedger(repo, { branch, commits });
    indexHistory(repo, branch);
    // An earlier version kept compressed pieces of large files there.
    removeTree(join(repo.stateDir, 'pieces'));
  } catch (error) {
    saveUpkeepNote(repo, 'failure', messageOf(error));
    throw error;
  }
  removeFile(failurePath(repo));
  clear();
}

/** Why the last run failed, if it did. */
export function lastFailure(repo: Repository): string | undefined {
  return readText(failurePath(repo));
}

export function upkeepLock(repo: Repository): string {
  return join(upkeepFolder(repo), 'lock');
}

/** A partial clone would have to fetch for that, so there the index grows only when a command needs it. */
function indexHistory(repo: Repository, branch: string): void {
  const [tip, config] = [readRef(repo, `refs/heads/${branch}`), new GitConfig(repo)];
  if (tip === undefined || config.isPartialClone) return;
  const done = readText(join(upkeepFolder(repo), 'indexed')) ?? '';
  const commits = listCommits(repo, ['--ignore-missing', ...commitsBetween(isObjectId(done) ? done : undefined, tip)]);
  const index = new HistoryIndex(repo, new Cache(repo.stateDir, () => isStillThere(repo)), () => config);
  index.indexPaths(commits);
  const small = commits.filter((commit) => index.pathsChangedBy(commit).length <= MOST_FILES_INDEXED);
  index.changes(small, (path) => path.endsWith('.jsonl'));
  saveUpkeepNote(repo, 'indexed', tip);
}

function failurePath(repo: Repository): string {
  return join(upkeepFolder(repo), 'failure');
}
