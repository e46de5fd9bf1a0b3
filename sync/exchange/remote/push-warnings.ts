// What there is to say about a push that the remote took.
import type { Entry } from '../../git/objects.js';
import type { Notice } from '../../records/types.js';
import type { Store } from '../../store/store.js';

const ADDRESS = /\S*\/\S*/g;
const PROGRESS = /\d+% \(|\bdone\b|^Total \d|^Process(?:ing|ed) /;
// An invitation, or news of the code's dependencies.
const ROUTINE =
  /\b(?:create|view|visit|open)\b.*\b(?:pull|merge) request|found \d+ vulnerabilit|^\S+:\/\/\S+\/(?:pull|-\/merge_|compare|security)/i;
const WARNING = /\bwarn|\berror\b|deprecat|\bmoved\b|bypassed|quota|\blimit|expir|exceed/i;
const MOST_LINES = 20;
const MEGABYTE = 1e6;
const LARGE_FILE_BYTES = 50 * MEGABYTE;

/** A server also prints progress, invitations and its hooks' output, which would follow every sync. */
export function hostWarning(remote: string, stderr: string): Notice | undefined {
  const said = stderr.split(/[\r\n]+/).flatMap((line) => /^remote:(.*)/.exec(line)?.[1]?.trim() || []);
  const lines = said.filter((line) => !PROGRESS.test(line) && !ROUTINE.test(line));
  if (!lines.some((line) => WARNING.test(line.replace(ADDRESS, '')))) return undefined;
  const shown = lines.slice(0, MOST_LINES).map((line) => `\n  ${line}`);
  return { level: 'warning', message: `The remote ${remote} took the push, and said:${shown.join('')}` };
}

export function warnOfLargeFiles(store: Store, commit: string, onto: string | undefined): void {
  // The worktree knows the sizes, so a ledger with no large file starts no git for this.
  if (![...store.openWorktree().entries.values()].some(isLarge)) return;
  const pushed = store.treeAt(commit);
  for (const path of store.treeAt(onto).changedPaths(pushed)) {
    const entry = pushed.entries.get(path);
    if (!entry || !isLarge(entry)) continue;
    store.notify({
      level: 'warning',
      message: `${path} has ${Math.floor(entry.size / MEGABYTE)} MB, and GitHub refuses a file of 100 MB.`,
      hint: 'Put new records in another spec or table, or delete old ones.',
    });
  }
}

function isLarge({ size }: Entry): boolean {
  return size >= LARGE_FILE_BYTES;
}
