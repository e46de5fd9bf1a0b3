// The web page bundles this file, so it must reach nothing of Node's.

/** A word that may be an id, such as SL-1a2b3c or bd-a3f.1, is never a part of a longer one. */
const WORD = /(\w+(?:[-.]\w+)*)/;

/** The words of a text, and what lies between them. Joined, they are the text. */
export function splitAtWords(text: string): string[] {
  return text.split(WORD).filter(Boolean);
}
