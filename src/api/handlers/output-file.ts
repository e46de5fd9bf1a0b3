import { realpathSync, statSync, writeFileSync } from 'node:fs';
import { ifPresent, replaceFile } from '../../../sync/disk/files.js';

/** A file is replaced whole or not at all. A device or a pipe, such as /dev/stdout, is written to. */
export function writeOutput(path: string, bytes: Buffer): void {
  const existing = ifPresent(() => statSync(path));
  if (existing && !existing.isFile()) writeFileSync(path, bytes);
  else
    replaceFile(existing ? realpathSync(path) : path, bytes, {
      mode: existing && existing.mode & 0o777,
    });
}
