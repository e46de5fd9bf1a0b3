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

/** Marks a commit that repeats changes of a history which a rewrite took. A draft or another remote may still have it. */
export const REPEAT_TRAILER = 'Repeats: rewritten history';

/** A commit with one of these has changes that were first made elsewhere. */
export const MARKS_OF_COPIES = [sourceTrailer('git'), REPEAT_TRAILER];

export function copiesChanges({ message }: Pick<Commit, 'message'>): boolean {
  return MARKS_OF_COPIES.some((trailer) => message.includes(`\n${trailer}\n`));
}

export function markedAsRepeat(message: string): string {
  if (copiesChanges({ message })) return message;
  const text = message.trimEnd();
  return `${text}${text.includes('\n') ? '\n' : '\n\n'}${REPEAT_TRAILER}\n`;
}
