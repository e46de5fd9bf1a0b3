import type { Commit } from '../git/commits.js';

/** Where a take-in's values came from: a file with no base, a version that git tracks, or a file edited in place. */
export type Source = 'snapshot' | 'git' | 'hand';

export function sourceTrailer(source: Source): string {
  return source === 'hand' ? '' : `Source: ${source}`;
}

/** A command's write counts as made by hand. */
export function sourceOf({ message }: Pick<Commit, 'message'>): Source {
  return (['snapshot', 'git'] as const).find((source) => message.includes(`\n${sourceTrailer(source)}\n`)) ?? 'hand';
}
