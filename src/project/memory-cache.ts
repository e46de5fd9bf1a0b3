import { join } from 'node:path';
import { isReadOnlyError, leavesFolder, readText, replaceFile, statOf } from '../../sync/disk/files.js';
import type { Tree } from '../../sync/records/tree.js';
import type { Notice } from '../../sync/records/types.js';
import { CACHE_FOLDER, MEMORY_PATH } from '../model/layout.js';
import { renderEntry } from '../model/render-memory.js';
import { readEntries } from '../model/memory-table.js';

const PAGES = [
  { path: `${CACHE_FOLDER}/knowledge.md`, status: 'promoted', heading: 'Knowledge' },
  { path: `${CACHE_FOLDER}/patterns.md`, status: 'observed', heading: 'Patterns' },
];

export const CACHE_PATHS = PAGES.map(({ path }) => path);

/** Renders the two pages from the ledger alone, so every clone gets the same bytes. A project with no memory gets none. */
export function refreshCache(
  checkout: string,
  tree: Tree,
  notify: (notice: Notice) => void,
  { isForced = false } = {},
): void {
  if (!isForced && !tree.entries.has(MEMORY_PATH) && !CACHE_PATHS.some((path) => isRenderedPage(join(checkout, path))))
    return;
  const entries = readEntries(tree);
  for (const { path, status, heading } of PAGES) {
    const sections = entries.filter((entry) => entry.status === status).map(renderEntry);
    const page = [
      `# ${heading}\n`,
      `Rendered by \`sl\` from the ledger's ${status} entries. Edits here are overwritten; use \`sl memory add\`.\n`,
      ...sections,
    ].join('\n');
    if (readText(join(checkout, path)) !== page && !writePage(checkout, path, page)) {
      notify({
        level: 'warning',
        message: `${path} was not written: its folder is read-only, or leads out of the checkout.`,
      });
    }
  }
}

/** A file of the user's may be in a page's place. */
export function isRenderedPage(path: string): boolean {
  return statOf(path) !== undefined && readText(path)?.includes('Rendered by `sl`') === true;
}

function writePage(checkout: string, path: string, page: string): boolean {
  try {
    return !leavesFolder(checkout, path) && replaceFile(join(checkout, path), page) !== undefined;
  } catch (error) {
    if (isReadOnlyError(error)) return false;
    throw error;
  }
}
