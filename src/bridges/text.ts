// What adapters do alike to descriptions and comments.
import type { NewComment } from './adapter.js';

// For a service that keeps HTML comments: a line that readers don't see, by which we know what we created.
const MARKER = /\n{0,2}<!-- sl:([\da-f]{32}) -->/g;

export function withMarker(text: string, key: string | undefined): string {
  if (key === undefined) return text;
  return `${text}${text === '' ? '' : '\n\n'}<!-- sl:${key} -->`;
}

/** People may write below the marker. Ours is the last, since the text may quote another. */
export function splitMarker(marked: string): { text: string; key: string | undefined } {
  const text = withLf(marked);
  return { text: text.replace(MARKER, ''), key: [...text.matchAll(MARKER)].at(-1)?.[1] };
}

/** Services show the token's owner as a comment's author, so the real one is named in its text. */
export function withAuthor({ author, text }: NewComment): string {
  return author === '' ? text : `**${author}** wrote:\n\n${text}`;
}

export function withLf(text: string): string {
  return text.replaceAll('\r\n', '\n');
}
