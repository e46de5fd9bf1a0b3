/** A text with the weight of a match in it. */
export type Weighted = readonly [text: string, weight: number];

const NOT_ASCII = /[\u0080-\uFFFF]/;
const ACCENTS = /[\u0300-\u036F]/g;
// Unicode does not take these letters apart.
const PLAIN_LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };
const [LETTERS_BEFORE, EXCERPT_LENGTH] = [20, 100];

/** Best first. With `needsAll`, only items that hold every word. A rare word counts for more than a common one. */
export function rank<T>(
  items: readonly T[],
  query: string,
  textsOf: (item: T) => Weighted[],
  { needsAll }: { needsAll: boolean },
): T[] {
  const words = wordsOf(query);
  const matches = items.map((item) => {
    const texts = textsOf(item).map(([text, weight]): Weighted => [fold(text), weight]);
    return { item, weights: weigh(texts, words) };
  });
  return bestFirst(matches, items.length, { needsAll });
}

/** For each word, the weight of the folded texts that hold it. */
export function weigh(texts: readonly Weighted[], words: readonly string[]): number[] {
  return words.map((word) => texts.reduce((sum, [text, weight]) => sum + (text.includes(word) ? weight : 0), 0));
}

/** `matches` has at least those of all `count` items that hold any of the words. */
export function bestFirst<T>(
  matches: readonly { item: T; weights: readonly number[] }[],
  count: number,
  { needsAll }: { needsAll: boolean },
): T[] {
  const rarity = (matches[0]?.weights ?? []).map((_, index) =>
    Math.log(2 + count / (1 + matches.filter(({ weights }) => weights[index]).length)),
  );
  return matches
    .map(({ item, weights }) => ({
      item,
      found: weights.filter(Boolean).length,
      score: weights.reduce((sum, weight, index) => sum + weight * (rarity[index] ?? 0), 0),
    }))
    .filter(({ found }) => found > 0 && (!needsAll || found === rarity.length))
    .toSorted((first, second) => second.found - first.found || second.score - first.score)
    .map(({ item }) => item);
}

export function wordsOf(query: string): string[] {
  return [...new Set(fold(query).split(/\s+/).filter(Boolean))];
}

/** Without letter case and accents, so that `cafe` finds "Café". */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').toLowerCase().replace(ACCENTS, '').normalize('NFC');
  return bare.replace(/[ßæœøłđıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

/** One line of the text around a folded word, as it was written. */
export function excerpt(text: string, word: string): string {
  const line = text.normalize('NFC').replace(/\s+/g, ' ').trim();
  const letters = Array.from(line);
  // Folding changes lengths, so the word's place is counted off letter by letter.
  let [at, remaining] = [0, fold(line).indexOf(word)];
  while (remaining > 0 && at < letters.length) remaining -= fold(letters[at++] ?? '').length;
  const earliest = Math.max(0, at - LETTERS_BEFORE);
  const space = letters.indexOf(' ', earliest);
  const start = earliest > 0 && space >= 0 && space < at ? space + 1 : earliest;
  const end = start + EXCERPT_LENGTH;
  return `${start > 0 ? '…' : ''}${letters.slice(start, end).join('')}${end < letters.length ? '…' : ''}`;
}
