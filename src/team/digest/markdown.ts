// The digest in words. The web page bundles this file, so it must reach nothing of Node's.
import { escapeLine } from '../../text/escape.js';
import { secondsOfSpan } from '../../text/span.js';
import type { Digest, DigestItem, DigestKind } from './types.js';

const HEADINGS: [DigestKind, string][] = [
  ['closed', 'Closed'],
  ['in_review', 'In review'],
  ['started', 'Started'],
  ['asked', 'Asked'],
  ['created', 'Created'],
];

export function digestAsMarkdown(digest: Digest, since?: string): string {
  const start = inMarkdown(startInWords(since));
  const sections = sectionsOf(digest).map(
    ({ heading, items }) => `## ${heading} (${items.length})\n\n${items.map(itemLine).join('\n')}`,
  );
  if (sections.length === 0) return `Nothing to report since ${start}.`;
  return [`# Since ${start}`, ...sections].join('\n\n');
}

/** Those that hold anything, in the order in which they are read. */
export function sectionsOf(digest: Digest): { heading: string; items: DigestItem[] }[] {
  return HEADINGS.map(([kind, heading]) => ({ heading, items: digest[kind] })).filter(({ items }) => items.length > 0);
}

export function startInWords(since = 'yesterday'): string {
  return secondsOfSpan(since) === undefined ? since : `${since} ago`;
}

function itemLine({ id, title, by }: DigestItem): string {
  return `- ${inMarkdown(id)} ${inMarkdown(title)}${by === null ? '' : ` (${inMarkdown(by)})`}`;
}

/** Where the notes are pasted, a title must not turn into a link, an image or HTML. Its code spans stay. */
function inMarkdown(text: string): string {
  return escapeLine(text).replace(/(?<!`)`[^`]+`(?!`)|[\\*[\]<`]/g, (found) =>
    found.length > 1 ? found : `\\${found}`,
  );
}
