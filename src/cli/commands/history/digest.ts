import { digestAsMarkdown } from '../../../team/digest/markdown.js';
import { defineCommand } from '../../command.js';

export default defineCommand<[], { since?: string; spec?: string[] }>({
  summary: 'Write a stand-up or release notes, as Markdown',
  details: 'It lists who closed, submitted, started, asked about and created which issues.',
  options: [
    ['--since <when>', 'a date, a span such as 1w, or a tag (default: the start of yesterday)'],
    ['--spec <name>', 'only this spec', 'union'],
  ],
  isPaged: true,
  examples: ['sl digest', 'sl digest --since 1w --spec 010-login', 'sl digest --since v1.2 > notes.md'],
  run: (cli, _, { since, spec }) =>
    cli.report('history.digest', { since, spec }, (digest) => digestAsMarkdown(digest, since)),
});
