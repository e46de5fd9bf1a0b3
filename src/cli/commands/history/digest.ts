import type { Digest, DigestItem, DigestKind } from '../../../team/digest/types.js';
import { secondsOfSpan } from '../../../text/span.js';
import { defineCommand } from '../../command.js';
import { escapeLine, lines } from '../../terminal/text.js';

const HEADINGS: [DigestKind, string][] = [
  ['closed', 'Closed'],
  ['in_review', 'In review'],
  ['started', 'Started'],
  ['asked', 'Asked'],
  ['created', 'Created'],
];

export default defineCommand<[], { since?: string; spec?: string[] }>({
  summary: 'Write a stand-up or release notes, as Markdown',
  details: 'It lists who closed, submitted, started, asked about and created which issues.',
  options: [
    ['--since <when>', 'a date, a span such as 1w, or a tag (default: the start of yesterday)'],
    ['--spec <name>', 'only this spec (default: all)', 'union'],
  ],
  isPaged: true,
  examples: ['sl digest', 'sl digest --since 1w --spec 010-login', 'sl digest --since v1.2 > notes.md'],
  run: (cli, _, { since, spec }) => cli.report('history.digest', { since, spec }, (digest) => render(digest, since)),
});

function render(digest: Digest, since = 'yesterday'): string {
  const start = inMarkdown(secondsOfSpan(since) === undefined ? since : `${since} ago`);
  const sections = HEADINGS.filter(([kind]) => digest[kind].length > 0).map(([kind, heading]) =>
    [`## ${heading} (${digest[kind].length})`, lines(digest[kind].map(itemLine))].join('\n\n'),
  );
  if (sections.length === 0) return `Nothing to report since ${start}.`;
  return [`# Since ${start}`, ...sections].join('\n\n');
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
