import { join } from 'node:path';
import { isReadOnlyError } from '../../sync/disk/files.js';
import { readBlock, writeBlock } from '../../sync/disk/marked-block.js';
import type { Repository } from '../../sync/git/repository.js';

/** Takes back the lines that hid issue files before `export.visible` was turned on, also those of earlier folders. */
export function showIssueFiles({ commonDir }: Repository): void {
  const path = join(commonDir, 'info', 'exclude');
  const kept = readBlock(path).filter((line) => !line.endsWith('/issues.jsonl'));
  try {
    writeBlock(path, kept);
  } catch (error) {
    // Nothing can be committed through a read-only `.git`, so nothing is missed.
    if (!isReadOnlyError(error)) throw error;
  }
}
