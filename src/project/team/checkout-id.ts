import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { unlessCode } from '../../../merge/error.js';
import { readText, removeFile, renameFile, TEMP_SUFFIX, writeFile } from '../../../sync/disk/files.js';
import type { Repository } from '../../../sync/git/repository.js';

/** It lies in git's own folder for the checkout, and so moves with it. */
export function checkoutIdPath({ gitDir }: Pick<Repository, 'gitDir'>): string {
  return join(gitDir, 'specledger-checkout');
}

/** What tells this checkout from the team's others. It has none until it first needs one. */
export function knownCheckoutId(repo: Repository): string | undefined {
  return /^[\da-f]{12}/.exec(readText(checkoutIdPath(repo)) ?? '')?.[0];
}

/** Gives the checkout its id, unless it has one. */
export function checkoutId(repo: Repository, wanted?: string): string {
  const known = knownCheckoutId(repo);
  if (known !== undefined) return known;
  const id = wanted ?? newCheckoutId();
  const path = checkoutIdPath(repo);
  const temp = `${path}-${id}${TEMP_SUFFIX}`;
  writeFile(temp, `${id}\n`);
  // Of two first commands at once, only one can link. A rename is for a damaged file, and for disks without links.
  unlessCode(['EEXIST', 'EPERM', 'ENOTSUP', 'ENOSYS'], () => linkSync(temp, path));
  if (knownCheckoutId(repo) === undefined) renameFile(temp, path);
  removeFile(temp);
  return knownCheckoutId(repo) ?? id;
}

export function newCheckoutId(): string {
  return crypto.randomUUID().slice(-12);
}
