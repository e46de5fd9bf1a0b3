// A service, a spreadsheet or an editor may still have a text after it is purged, and send it back with other edits
// around it. So a clone keeps the length and a short digest of each text that it has purged. They never leave the clone.
import { join } from 'node:path';
import { fieldOf, mapTexts, textOf } from '../../merge/codec/json.js';
import { hexDigest } from '../../merge/hash.js';
import type { JsonObject } from '../../merge/types.js';
import { addToList, readList } from '../disk/files.js';
import type { Repository } from '../git/repository.js';
import { PURGED } from '../records/purged-text.js';

export function notePurged(repo: Repository, texts: Iterable<string>): void {
  addToList(pathOf(repo), Array.from(texts, fingerprintOf));
}

/**
 * An outside copy of a record, without the purged texts in the fields where one of our `versions` has the marker.
 * `alsoPurged` are texts that the caller knows of. It gives the very same object if nothing changes.
 */
export function asPurged<T extends JsonObject>(
  repo: Repository,
  copy: T,
  versions: readonly (JsonObject | undefined)[],
  alsoPurged: readonly string[] = [],
): T {
  const marked = Object.keys(copy).filter((field) =>
    versions.some((version) => version && textOf(fieldOf(version, field)).includes(PURGED)),
  );
  if (marked.length === 0) return copy;
  const fingerprints = new Set([...readList(pathOf(repo)), ...alsoPurged.map(fingerprintOf)]);
  const changed = marked.flatMap((field) => {
    const value = mapTexts(copy[field] ?? null, (text) => withoutFingerprinted(text, fingerprints));
    return textOf(value) === textOf(copy[field]) ? [] : [[field, value] as const];
  });
  return changed.length === 0 ? copy : { ...copy, ...Object.fromEntries(changed) };
}

export function withoutFingerprinted(text: string, fingerprints: ReadonlySet<string>): string {
  const lengths = new Set([...fingerprints].map((one) => Number.parseInt(one, 10)).filter((length) => length > 0));
  const longestFirst = [...lengths].toSorted((first, second) => second - first);
  let [result, done] = ['', 0];
  for (let at = 0; at < text.length; at = Math.max(at + 1, done)) {
    const length = longestFirst.find(
      (one) => at + one <= text.length && fingerprints.has(fingerprintOf(text.slice(at, at + one))),
    );
    if (length !== undefined) [result, done] = [result + text.slice(done, at) + PURGED, at + length];
  }
  return result + text.slice(done);
}

export function fingerprintOf(text: string): string {
  return `${text.length}:${hexDigest('sha256', 'purged', text).slice(0, 8)}`;
}

function pathOf({ stateDir }: Repository): string {
  return join(stateDir, 'purged-texts.json');
}
