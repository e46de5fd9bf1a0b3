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

export function mostEdits(length: number): number {
  return Math.floor(length / 5);
}

/** One edit in five letters is close: "fix login" and "fix logim" are, "fix login" and "fix logout" are not. */
export function similarityIfClose(first: string, second: string): number | undefined {
  const length = Math.max(first.length, second.length);
  if (length === 0 || Math.abs(first.length - second.length) > mostEdits(length)) return undefined;
  const edits = distance(first, second);
  return edits <= mostEdits(length) ? 1 - edits / length : undefined;
}
