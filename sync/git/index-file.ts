import { hexDigest } from '../../merge/hash.js';
import type { Entry } from './objects.js';
import type { Repository } from './repository.js';

const STAT_BYTES = 40;
const MODE_OFFSET = 24;
const LONGEST_NAME = 0xfff;

/** Version 2 of git's index format, with no stat data, so git compares contents. It spares each write a `git read-tree`. */
export function encodeIndex({ hashAlgorithm }: Repository, files: readonly (readonly [string, Entry])[]): Buffer {
  const header = Buffer.from('DIRC\0\0\0\u0002\0\0\0\0');
  header.writeUInt32BE(files.length, 8);
  const entries = files
    .map(([path, entry]) => ({ name: Buffer.from(path), entry }))
    .toSorted((first, second) => first.name.compare(second.name))
    .map(({ name, entry: { mode, oid } }) => {
      const nameOffset = STAT_BYTES + oid.length / 2 + 2;
      // One to eight zero bytes end the name, and pad the entry to a multiple of eight.
      const bytes = Buffer.alloc((nameOffset + name.length + 8) & ~7);
      bytes.writeUInt32BE(Number.parseInt(mode, 8), MODE_OFFSET);
      bytes.write(oid, STAT_BYTES, 'hex');
      bytes.writeUInt16BE(Math.min(name.length, LONGEST_NAME), nameOffset - 2);
      name.copy(bytes, nameOffset);
      return bytes;
    });
  const body = Buffer.concat([header, ...entries]);
  return Buffer.concat([body, Buffer.from(hexDigest(hashAlgorithm, body), 'hex')]);
}
