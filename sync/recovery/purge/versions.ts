// Redacts the versions of files, a few at a time, so that a long history of a large file needs little memory.
import { LargeBlobs } from '../../git/large-blobs.js';
import { findBlobs, objectId, readBlobs } from '../../git/objects.js';
import { BATCH_BYTES } from '../../records/blobs.js';
import type { Store } from '../../store/store.js';
import type { Findings } from './findings.js';
import { isLineFile, type Redaction } from './redaction.js';

export interface VersionOptions {
  /** Work out the new ids, but hand nothing to git. */
  isDry?: boolean | undefined;
  onProgress?: ((step: string) => void) | undefined;
}

/** `paths` names each version's file. Returns each version's new id, which is the old one if it lacks the text. */
export function redactVersions(
  { repo }: Store,
  { redaction, findings }: { redaction: Redaction; findings: Findings },
  paths: ReadonlyMap<string, string>,
  { isDry, onProgress }: VersionOptions,
): Map<string, string> {
  // Git stores each as a difference from the one before, so one file's versions go together.
  const oids = [...paths].toSorted((first, second) => first[1].localeCompare(second[1])).map(([oid]) => oid);
  const sizes = oids.length === 0 ? [] : findBlobs(repo, oids).map((entry) => entry?.size ?? 0);
  const [successors, written] = [new Map<string, string>(), new LargeBlobs(repo)];
  try {
    for (const batch of inBatches(oids, sizes)) {
      if (successors.size > 0)
        onProgress?.(`${isDry ? 'Searched' : 'Purged'} ${successors.size} of ${oids.length} versions`);
      for (const [oid, bytes] of readBlobs(repo, batch)) {
        const path = paths.get(oid) ?? '';
        const redacted = redaction.inFile(path, bytes, (before, after) => findings.addLine(path, before, after));
        successors.set(oid, redacted === bytes ? oid : objectId(repo, redacted));
        if (redacted !== bytes && !isLineFile(path)) findings.addFile(path);
        if (redacted !== bytes && !isDry) written.add(redacted);
      }
    }
    written.store();
    return successors;
  } finally {
    written.discard();
  }
}

function* inBatches(oids: readonly string[], sizes: readonly number[]): Generator<string[]> {
  let [start, bytes] = [0, 0];
  for (const [index, size] of sizes.entries()) {
    bytes += size;
    if (bytes < BATCH_BYTES && index < sizes.length - 1) continue;
    yield oids.slice(start, index + 1);
    [start, bytes] = [index + 1, 0];
  }
}
