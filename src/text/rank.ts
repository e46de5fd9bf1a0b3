/** A text with the weight of a match in it. */
export type Weighted = readonly [text: string, weight: number];

/** Best first. With `needsAll`, only items that hold every word. A rare word counts for more than a common one. */
export function rank<T>(
  items: readonly T[],
  query: string,
  textsOf: (item: T) => Weighted[],
  { needsAll }: { needsAll: boolean },
): T[] {
  const words = [...new Set(fold(query).split(/\s+/).filter(Boolean))];
  const matches = items.map((item) => {
    const texts = textsOf(item).map(([text, weight]) => [fold(text), weight] as const);
    const weights = words.map((word) =>
      texts.reduce((sum, [text, weight]) => sum + (text.includes(word) ? weight : 0), 0),
    );
    return { item, weights, found: weights.filter(Boolean).length };
  });
  const rarity = words.map((_, index) =>
    Math.log(2 + items.length / (1 + matches.filter(({ weights }) => weights[index]).length)),
  );
  return matches
    .filter(({ found }) => found > 0 && (!needsAll || found === words.length))
    .map(({ item, weights, found }) => ({
      item,
      found,
      score: weights.reduce((sum, weight, index) => sum + weight * (rarity[index] ?? 0), 0),
    }))
    .toSorted((first, second) => second.found - first.found || second.score - first.score)
    .map(({ item }) => item);
}

function fold(text: string): string {
  return text.normalize('NFKC').toLowerCase();
}
