import { escapeLine } from '../../../text/escape.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { ISSUE_ID } from '../../issue-options.js';
import { readLongText } from '../../stdin.js';
import { lines } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { confirm } from '../../views/records.js';

const TEXT = ['<text...>', 'the text; - reads standard input'] as const;

export const askCommand = defineCommand<[string, string[]], { to?: string }>({
  summary: 'Ask a question that holds the issue until it is answered',
  details: 'It publishes at once. Until the answer comes, the issue is not ready, and its lease rests.',
  args: [ISSUE_ID, TEXT],
  options: [['--to <name>', 'who should answer (default: anyone)']],
  examples: ['sl ask SL-1a2b3c "Keep the old URLs?" --to kim'],
  run: async (cli, [id, words], { to }) =>
    cli.report('team.ask', { id, text: await textFrom(words), to }, ({ issue_id: issue, to: person }) =>
      wrapOnTerminal(
        lines(
          confirm(`Asked ${escapeLine(person ?? 'anyone')} about`, [{ id: issue }]),
          named(`\`sl wait ${escapeLine(issue)}\` waits for the answer.`),
        ),
      ),
    ),
});

export const answerCommand = defineCommand<[string, string[]], { question?: string }>({
  summary: 'Answer a question',
  details: 'It takes the oldest open question that is to you or to anyone, and publishes at once.',
  args: [ISSUE_ID, TEXT],
  options: [['--question <comment>', 'answer this one, whoever it is for; `sl show ID` has the ids']],
  examples: ['sl answer SL-1a2b3c "Yes, redirect them"'],
  run: async (cli, [id, words], { question }) =>
    cli.report('team.answer', { id, text: await textFrom(words), question }, ({ issue_id: issue, answers }) =>
      confirm(`Answered ${escapeLine(answers)} on`, [{ id: issue }]),
    ),
});

async function textFrom(words: readonly string[]): Promise<string> {
  return (await readLongText('text', words.join(' '))) ?? '';
}
