import type { Tree } from '../../../../sync/records/tree.js';
import { findIssue, issueOf } from '../../../issues/find.js';
import type { Issue } from '../../../model/issue-types.js';
import { ISSUES } from '../../../model/layout.js';
import { defineCommand } from '../../command.js';
import { ISSUE_ID } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { style } from '../../terminal/style.js';
import { lines } from '../../terminal/text.js';

export default defineCommand<[string], { tree?: boolean; asOf?: string }>({
  summary: 'Show an issue',
  args: [ISSUE_ID],
  options: [['--tree', 'draw what is under it, what it waits for, and what waits for it'], AS_OF],
  async run(cli, [id], options) {
    const tree = await (await cli.open()).read(options.asOf);
    const { issue } = findIssue(tree, id);
    return {
      json: issue,
      text: async () =>
        options.tree
          ? drawSurroundings(issue, tree)
          : (await import('../../views/issue-details.js')).issueDetails(issue, tree),
    };
  },
});

async function drawSurroundings(issue: Issue, tree: Tree): Promise<string> {
  const { drawTree } = await import('../../views/issue-tree.js');
  const issues = [...tree.rows(ISSUES)].map(issueOf);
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
