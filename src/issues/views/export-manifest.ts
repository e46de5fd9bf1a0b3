import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Project } from '../../project/project.js';
import { writeOutput } from '../../text/output-file.js';

/** With `export.write_manifest`, `out.jsonl` gets `out.manifest.json`. A device or a pipe gets none. */
export function writeManifest({ settings }: Project, path: string, format: string, count: number): void {
  if (!settings['export.write_manifest'] || path.startsWith('/dev/') || !statSync(path).isFile()) return;
  const manifest = {
    file: basename(path),
    format,
    exported_count: count,
    exported_at: new Date().toISOString(),
    // An export that can't be whole fails, and leaves no manifest.
    complete: true,
    sha256: createHash('sha256').update(readFileSync(path)).digest('hex'),
  };
  writeOutput(`${path.replace(/\.jsonl$/i, '')}.manifest.json`, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
}
