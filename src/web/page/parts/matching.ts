import type { Card } from '../../../issues/views/board/types.js';
import { fold, wordsOf } from '../../../text/rank.js';

/** The items whose texts hold every word. */
export function matching<Item>(
  items: readonly Item[],
  query: string,
  textsOf: (item: Item) => string[],
): readonly Item[] {
  const words = wordsOf(query);
  if (words.length === 0) return items;
  return items.filter((item) => {
    const text = fold(textsOf(item).join(' '));
    return words.every((word) => text.includes(word));
  });
}

export function matchingCards(cards: readonly Card[], query: string): readonly Card[] {
  return matching(cards, query, ({ id, title, assignee = '', labels = [] }) => [id, title, assignee, ...labels]);
}
