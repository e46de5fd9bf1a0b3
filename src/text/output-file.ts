import { closeSync, openSync, realpathSync, statSync } from 'node:fs';
import { type Content, ifPresent, replaceFile, writeContent } from '../../sync/disk/files.js';

/** A file is replaced whole or not at all. A device or a pipe, such as /dev/stdout, is written to. */
export function writeOutput(path: string, content: Content): void {
  const existing = ifPresent(() => statSync(path));
  if (!existing || existing.isFile()) {
    replaceFile(existing ? realpathSync.native(path) : path, content, { mode: existing && existing.mode & 0o777 });
    return;
  }
  const descriptor = openSync(path, 'w');
  try {
    writeContent(descriptor, content);
  } finally {
    closeSync(descriptor);
  }
}
