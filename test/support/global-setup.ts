import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SCRATCH } from './paths.js';

/** What prepared.ts saves lasts for one run, so it is never that of another build. */
export function setup(project) {
  const folder = mkdtempSync(join(SCRATCH, 'sl-prepared-'));
  project.provide('preparedFolder', folder);
  return () => rmSync(folder, { recursive: true });
}
