import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { invalid } from '../text/errors.js';
import { DATA, dataScript, GENERATOR, INDEX, siteFiles } from './site.js';

/** Writes the site, and gives its files' names. Other files beside an earlier export, such as CNAME, stay. */
export function exportSite(folder: string, snapshotJson: string): string[] {
  refuseForeignFolder(folder);
  mkdirSync(folder, { recursive: true });
  // The index comes first, so that an export that was cut short is still known as ours.
  const files = new Map([...siteFiles('snapshot'), [DATA, dataScript(snapshotJson)]]);
  for (const [name, content] of files) {
    // Writing to a symbolic link would change a file elsewhere.
    rmSync(join(folder, name), { force: true });
    writeFileSync(join(folder, name), content);
  }
  return [...files.keys()];
}

function refuseForeignFolder(folder: string): void {
  const stat = statSync(folder, { throwIfNoEntry: false });
  if (!stat || (stat.isDirectory() && (isEmpty(folder) || isOurExport(folder)))) return;
  throw invalid(
    `${folder} ${stat.isDirectory() ? 'holds files that are not an earlier export' : 'is not a folder'}.`,
    'Nothing was written. Name a new or empty folder.',
  );
}

/** A fresh checkout of a branch for a static host counts as empty. */
function isEmpty(folder: string): boolean {
  return readdirSync(folder).every((name) => name === '.git');
}

function isOurExport(folder: string): boolean {
  const index = join(folder, INDEX);
  return lstatSync(index, { throwIfNoEntry: false })?.isFile() === true && readFileSync(index).includes(GENERATOR);
}
