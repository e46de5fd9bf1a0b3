import { distance } from 'fastest-levenshtein';

/** 1 less the share of letters that must change to make one text the other. Letter case does not count. */
export function calculateSimilarity(first: string, second: string): number {
  const [one, other] = [fold(first), fold(second)];
  const length = Math.max(one.length, other.length);
  return length === 0 ? 1 : (length - distance(one, other)) / length;
}

export function fold(text: string): string {
  return text.trim().toLowerCase();
}
