import { dirname, join } from 'node:path';
import { leavesFolder, removeFile, removeIfEmpty, statOf, TEMP_SUFFIX } from '../../../sync/disk/files.js';
import { gitPathOf } from '../../../sync/disk/same-file.js';
import { trackedPaths } from '../../../sync/exports/git-versions.js';
import { ExportState } from '../../../sync/exports/state.js';
import type { Repository } from '../../../sync/git/repository.js';
import type { Store } from '../../../sync/store/store.js';
import { CACHE_PATHS, isRenderedPage } from '../../project/memory-cache.js';
import { nameOf, type Part } from './part.js';

/** One checkout's untracked exports and rendered pages. */
export function findExports(here: Repository, store: Store): Part {
  const { repo, schema } = store;
  const state = new ExportState(store, true);
  schema.follow(state.entries.keys());
  const exports = [...state.survey(store.emptyTree).keys()].map((path) => state.place(path));
  const places = [...new Set([...exports, ...CACHE_PATHS])].filter((at) => !leavesFolder(repo.root, at));
  const locate = (at: string): string => join(repo.root, at);
  const isOurs = (at: string): boolean =>
    statOf(locate(at))?.isFile() === true && (!CACHE_PATHS.includes(at) || isRenderedPage(locate(at)));
  // Two places are one file behind a linked folder.
  const files = [...new Set(places.filter(isOurs).map((at) => gitPathOf(repo.root, at)))];
  const tracked = new Set(trackedPaths(repo, files));
  const untracked = files.filter((at) => !tracked.has(at));
  return {
    found: untracked.map((at) => ({ kind: at.endsWith('.md') ? 'page' : 'export', name: nameOf(here, locate(at)) })),
    left: repo === here ? [...tracked].map((name) => ({ name, hint: 'Git tracks it.' })) : [],
    remove() {
      for (const at of [...untracked, ...places.map((place) => place + TEMP_SUFFIX)]) removeFile(locate(at));
      for (const at of places)
        for (let folder = dirname(at); folder !== '.'; folder = dirname(folder)) removeIfEmpty(locate(folder));
    },
  };
}
