import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';

let crypto: typeof Crypto | undefined;

export function hexDigest(algorithm: 'sha1' | 'sha256', ...parts: (string | Buffer)[]): string {
  // Loading node:crypto takes a tenth of a read command's time, and most of those never hash.
  crypto ??= createRequire(import.meta.url)('node:crypto') as typeof Crypto;
  return parts.reduce((hash, part) => hash.update(part), crypto.createHash(algorithm)).digest('hex');
}
