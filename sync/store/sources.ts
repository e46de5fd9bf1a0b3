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

export const BRING_BACK_SUBJECT = 'Bring back the records that the remote had lost';

/** What marks a commit whose changes were first made elsewhere: in the code's history, or in one that a rewrite took. */
export const MARKS_OF_COPIES = [sourceTrailer('git'), BRING_BACK_SUBJECT];

export function copiesChanges(commit: Pick<Commit, 'message'>): boolean {
  return sourceOf(commit) === 'git' || commit.message.startsWith(BRING_BACK_SUBJECT);
}
