import type { Store } from '../store/store.js';

/** A draft in a tracked file would reach everyone's main with the next `git commit -a`. So only main writes those. */
export function writesTrackedExports({ isMain, options }: Store): boolean {
  return isMain && options.writesTrackedExports;
}
