import { escapeLine } from '../../text/escape.js';
import type { IssueTree, RenderOptions } from '../query/tree-types.js';

const BRANCHES = [
  ['children', ''],
  ['blockedBy', 'blocked by '],
  ['blocks', 'blocks '],
] as const;

/** Draws what `issues.tree` or `issues.forest` gave, a line for each issue. */
export function renderTree(trees: IssueTree | readonly IssueTree[], options: RenderOptions = {}): string {
  const { maxDepth = 10 } = options;
  const lines: string[] = [];
  const drawBelow = (tree: IssueTree, indent: string, depth: number): void => {
    const below = BRANCHES.flatMap(([branch, label]) => tree[branch].map((node) => ({ node, label })));
    if (below.length > 0 && depth >= maxDepth) {
      lines.push(`${indent}└─ …`);
      return;
    }
    for (const [index, { node, label }] of below.entries()) {
      const isLast = index === below.length - 1;
      lines.push(`${indent}${isLast ? '└─' : '├─'} ${label}${describe(node, options)}`);
      drawBelow(node, indent + (isLast ? '   ' : '│  '), depth + 1);
    }
  };
  for (const root of [trees].flat()) {
    lines.push(describe(root, options));
    drawBelow(root, '', 0);
  }
  return lines.join('\n');
}

function describe({ issue, isRepeat }: IssueTree, options: RenderOptions): string {
  const { titleWidth = 40, showStatus = true, showType = true, showPriority = true, showSpec, color = true } = options;
  const facts = [
    showStatus && issue.status,
    showType && issue.issue_type,
    showPriority && `P${issue.priority ?? 0}`,
    showSpec && issue.spec_context,
  ].filter(Boolean);
  const letters = Array.from(escapeLine(issue.title));
  const title = letters.length > titleWidth ? [...letters.slice(0, Math.max(0, titleWidth - 1)), '…'] : letters;
  return [
    color ? `\u001B[36m${escapeLine(issue.id)}\u001B[39m` : escapeLine(issue.id),
    facts.length > 0 && `[${escapeLine(facts.join(', '))}]`,
    title.join(''),
    isRepeat && '(see above)',
  ]
    .filter(Boolean)
    .join(' ');
}
