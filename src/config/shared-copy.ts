// A clone's settings file is its owner's alone once it holds a secret. In a repository that a group shares, the others
// must still follow the rest of it, such as `sync.remote: none`. They read a copy without the secrets.
import { hasCode, LedgerError } from '../../merge/error.js';
import { readBytes, statOf } from '../../sync/disk/files.js';

export function sharedCopyOf(file: string): string {
  return `${file}.shared`;
}

export function readSettings(file: string): Buffer | undefined {
  try {
    return readBytes(file);
  } catch (error) {
    const [original, copy] = hasCode(error, 'EACCES') ? [file, sharedCopyOf(file)].map(statOf) : [];
    if (!original || !copy) throw error;
    if (copy.mtimeNs >= original.mtimeNs) return readBytes(sharedCopyOf(file));
    const hint = 'Ask its owner to save any setting with `sl config set --local`, which renews the copy that you read.';
    throw new LedgerError('FILE_ERROR', `${file} holds another user's secret, and was edited by hand.`, hint);
  }
}

/** Writing a file that we may not read would drop what it holds. */
export function readOwnSettings(file: string): Buffer | undefined {
  try {
    return readBytes(file);
  } catch (error) {
    if (!hasCode(error, 'EACCES') || !statOf(sharedCopyOf(file))) throw error;
    const hint = 'Use `sl config set --global`, or ask its owner to move the secret there.';
    throw new LedgerError('FILE_ERROR', `${file} holds another user's secret, so only they can change it.`, hint);
  }
}
