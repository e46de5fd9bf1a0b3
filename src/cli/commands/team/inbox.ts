import { defineCommand } from '../../command.js';
import { describeInbox } from '../../views/team/inbox.js';

export default defineCommand<[], { clear?: boolean }>({
  summary: 'List what needs you: questions, reviews and more',
  details:
    'It does not ask the remote. An answer or a mention leaves when you next write to that issue; the rest leave when they are dealt with. JSON: [{kind, issue, by, at, text}].',
  options: [['--clear', 'mark the answers and mentions as read, and list what is left']],
  isPaged: true,
  run: (cli, _, { clear }) => cli.report(clear ? 'team.clearInbox' : 'team.inbox', {}, describeInbox),
});
