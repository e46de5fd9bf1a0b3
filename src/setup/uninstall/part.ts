import { isAbsolute, relative } from 'node:path';
import { gitPath, type Repository } from '../../../sync/git/repository.js';
import type { Left, Removed } from './types.js';

/** One kind of thing that we put into a clone, as it was found. Finding it changes nothing. */
export interface Part {
  found: Removed[];
  left: Left[];
  remove(): void;
}

export function nameOf({ root }: Repository, path: string): string {
  const way = gitPath(relative(root, path));
  return way.split('/')[0] === '..' || isAbsolute(way) ? path : way;
}
