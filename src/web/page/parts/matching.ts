import type { Card } from '../../../issues/views/board/types.js';
import { fold, wordsOf } from '../../../text/rank.js';

/** The cards that show every word. */
export function matching(cards: readonly Card[], query: string): readonly Card[] {
  const words = wordsOf(query);
  if (words.length === 0) return cards;
  return cards.filter(({ id, title, assignee = '', labels = [] }) => {
    const text = fold([id, title, assignee, ...labels].join(' '));
    return words.every((word) => text.includes(word));
  });
}
