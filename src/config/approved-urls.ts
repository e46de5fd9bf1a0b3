// Anyone who can commit can change a URL in the shared settings. A token goes there only once this clone has agreed.
import { join } from 'node:path';
import { readText, replaceFile } from '../../sync/disk/files.js';
import type { Repository } from '../../sync/git/repository.js';
import type { UrlKey } from './bridge-keys.js';

export function approveUrl(repo: Repository, key: UrlKey, url: string): void {
  if (isApprovedUrl(repo, key, url)) return;
  replaceFile(fileOf(repo), `${readText(fileOf(repo)) ?? ''}${key} ${url}\n`, { durable: true });
}

export function isApprovedUrl(repo: Repository, key: UrlKey, url: string): boolean {
  return (readText(fileOf(repo)) ?? '').split('\n').includes(`${key} ${url}`);
}

function fileOf({ stateDir }: Repository): string {
  return join(stateDir, 'approved-urls');
}
