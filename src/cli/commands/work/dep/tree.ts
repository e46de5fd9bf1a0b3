import { briefOf } from '../../../../issues/views/brief.js';
import { defineCommand } from '../../../command.js';
import { ISSUE_ID } from '../../../issue-options.js';
import { AS_OF } from '../../../options.js';
import { drawSurroundings } from '../../../views/issue-surroundings.js';

export default defineCommand<[string], { full?: boolean; asOf?: string }>({
  summary: 'Draw what an issue waits for, and what waits for it',
  details: 'Its parents and children are drawn too. JSON lists each of these issues once, the issue itself first.',
  args: [ISSUE_ID],
  options: [['--full', 'whole records in JSON'], AS_OF],
  isPaged: true,
  async run(cli, [id], { full, asOf }) {
    const { issue, issues } = await cli.call('issues.surroundings', { id, asOf });
    const ordered = [issue, ...issues.filter((other) => other.id !== issue.id)];
    return {
      json: full ? ordered : ordered.map((other) => ({ ...briefOf(other), blocked_by: other.blocked_by ?? [] })),
      text: () => drawSurroundings(issue, issues),
    };
  },
});
