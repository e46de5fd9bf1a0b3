import type { Issue } from '../../model/issue-types.js';
import { style } from '../terminal/style.js';
import { lines } from '../terminal/text.js';
import { drawTree } from './issue-tree.js';

/** A tree for each kind of link that the issue has. With none, the issue alone. */
export function drawSurroundings(issue: Issue, issues: readonly Issue[]): string {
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
