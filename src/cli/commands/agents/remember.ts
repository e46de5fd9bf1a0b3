import { PROGRAM_NAME } from '../../../text/program-name.js';
import { defineCommand } from '../../command.js';
import { readLongText } from '../../stdin.js';
import { confirm } from '../../views/records.js';

export default defineCommand<[string[]], { tags?: string[]; scope?: string; session?: string; force?: boolean }>({
  summary: "Keep a lesson for the team's later sessions",
  details: `It needs no scores, and is promoted at once. \`${PROGRAM_NAME} prime\` shows it to every agent.`,
  args: [['<text...>', 'what was learned; - reads standard input']],
  options: [
    ['--tags <a,b>', 'tags', 'list'],
    ['--scope <scope>', 'project (default), or feature for this branch only'],
    ['--session <id>', "where it was learned (default: the actor and today's date)"],
    ['--force', 'although it looks like a credential'],
  ],
  examples: [`${PROGRAM_NAME} remember "Run migrations on port 5432, not the pooler"`],
  async run(cli, [words], options) {
    const content = (await readLongText('text', words.join(' '))) ?? '';
    const entry = await cli.call('memory.remember', { ...options, content });
    return { json: entry, text: () => confirm('Remembered', [entry]) };
  },
});
