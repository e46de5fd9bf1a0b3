// The lines that each version of a conflict shows.
import type { Side } from '../../../../merge/types.js';
import type { ConflictReview, Version } from '../../../conflicts/review-types.js';
import { compareLines, type Line } from '../parts/diff.js';
import { readable, readablePair, type TitleOf } from '../parts/readable.js';

/** The sides are marked where they differ. Beside a deletion, the side that is left is marked where it was edited. */
export function linesOf(review: ConflictReview, titleOf: TitleOf): Record<Side | 'now', Line[]> {
  const { conflict, sides } = review;
  const { path, kind, base } = conflict;
  const withCompanions = (text: string, { companions }: Version): string =>
    [text, readable([], companions)].filter(Boolean).join('\n');
  const [our, their] = readablePair(path, [sides.ours.value, sides.theirs.value], titleOf);
  const texts = { ours: withCompanions(our, sides.ours), theirs: withCompanions(their, sides.theirs) };
  const now = withCompanions(readable(path, review.value, titleOf), review);
  const marked = (text: string, other: string): Line[] =>
    compareLines(other, text).filter((line) => line.kind !== 'removed');
  const against = (side: Side, other: Side): Line[] => {
    if (kind === 'broken-line') return marked(texts[side], texts[side]);
    const isBesideDeletion = kind === 'delete-edit' && sides[other].value === null;
    return marked(texts[side], isBesideDeletion ? readable(path, base, titleOf) : texts[other]);
  };
  return { ours: against('ours', 'theirs'), theirs: against('theirs', 'ours'), now: marked(now, now) };
}
