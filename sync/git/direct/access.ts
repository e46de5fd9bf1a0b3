// Starting git costs more than all the rest of a write. So in the usual case this folder reads and writes git's files
// itself, in their documented formats. Each function gives up before it has changed anything, and git then does the job.
import { statOf } from '../../disk/files.js';
import type { Repository } from '../repository.js';

/** Git refuses a repository of another user's unless its config trusts that, so there it must be the one to decide. */
export function mayAccessDirectly({ root, commonDir, hasOtherExtensions }: Repository): boolean {
  const user = process.geteuid?.();
  if (user === undefined || hasOtherExtensions) return false;
  return [root, commonDir].every((folder) => Number(statOf(folder)?.uid) === user);
}
