import type { Issue } from '../../../api/terms/types.js';
import { defineCommand } from '../../command.js';
import { ISSUE_ID } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { style } from '../../terminal/style.js';
import { lines } from '../../terminal/text.js';

export default defineCommand<[string], { tree?: boolean; asOf?: string }>({
  summary: 'Show an issue',
  args: [ISSUE_ID],
  options: [['--tree', 'draw what is under it, what it waits for, and what waits for it'], AS_OF],
  async run(cli, [id], { tree, asOf }) {
    if (cli.isJson) return { json: await cli.call('issues.get', { id, asOf }), text: () => '' };
    if (tree) {
      const { issue, issues } = await cli.call('issues.surroundings', { id, asOf });
      return { json: issue, text: () => drawSurroundings(issue, issues) };
    }
    const details = await cli.call('issues.details', { id, asOf });
    return {
      json: details.issue,
      text: async () => (await import('../../views/issue-details.js')).issueDetails(details),
    };
  },
});

async function drawSurroundings(issue: Issue, issues: readonly Issue[]): Promise<string> {
  const { drawTree } = await import('../../views/issue-tree.js');
  const roots = issues.filter(({ id }) => id === issue.id);
  const parts = {
    'Its parents': drawTree(issues, { roots, field: 'parentId', isReversed: true }),
    'Its children': drawTree(issues, { roots, field: 'parentId' }),
    'It waits for': drawTree(issues, { roots, field: 'blocked_by', isReversed: true }),
    'Waiting for it': drawTree(issues, { roots, field: 'blocked_by' }),
  };
  const drawn = Object.entries(parts).filter(([, drawing]) => drawing.includes('\n'));
  return drawn.map(([heading, drawing]) => lines(style.bold(heading), drawing)).join('\n\n') || parts['Its children'];
}
