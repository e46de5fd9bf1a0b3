import { stringsOf } from '../../../merge/codec/json.js';
import type { PageRow } from '../../issues/views/types.js';
import type { Issue } from '../../model/issue-types.js';
import { screenWidth } from '../terminal/table.js';
import { truncate } from '../terminal/width.js';
import { escapeLine, lines, style } from '../terminal/text.js';
import { factsOf, statusPaint } from './issue-line.js';

interface TreeOptions {
  /** The field that names an issue's superiors: its parent, or its blockers. */
  field: 'parentId' | 'blocked_by';
  /** Draws what an issue names below it, instead of what names it. */
  isReversed?: boolean;
  /** Default: every issue that has nothing above it. */
  roots?: readonly Issue[];
  label?: (issue: Issue) => string;
  /** By id, for the issues that have children. */
  progress?: ReadonlyMap<string, PageRow['progress']>;
}

// Deeper levels stop moving right, or a chain of n links would print n² characters.
const DEEPEST_INDENT = 16;
const ROOM_FOR_TITLE = 45;

/** Each issue's branch is drawn once, so shared blockers and cycles come to an end. Nothing recurses. */
export function drawTree(
  issues: readonly Issue[],
  { field, isReversed, roots, progress, label = ({ id }) => id }: TreeOptions,
): string {
  const byId = new Map(issues.map((issue) => [issue.id, issue]));
  const below = new Map(issues.map((issue): [Issue, Issue[]] => [issue, []]));
  for (const issue of issues) {
    for (const named of stringsOf(issue[field]).flatMap((id) => byId.get(id) ?? []))
      below.get(isReversed ? issue : named)?.push(isReversed ? named : issue);
  }
  const nested = new Set([...below.values()].flat());
  const drawn = new Set<Issue>();
  const output: string[] = [];
  for (const root of roots ?? [...issues.filter((issue) => !nested.has(issue)), ...nested]) {
    const stack = drawn.has(root) ? [] : [{ issue: root, prefix: '', joint: '', depth: 0 }];
    for (let node = stack.pop(); node; node = stack.pop()) {
      const { issue, joint, depth } = node;
      const branch = node.prefix + joint + (depth > DEEPEST_INDENT ? `(${depth}) ` : '');
      output.push(drawLine(branch, label(issue), issue, drawn.has(issue), progress?.get(issue.id)));
      const children = drawn.has(issue) ? [] : (below.get(issue) ?? []);
      const prefix = node.prefix + (depth === 0 || depth >= DEEPEST_INDENT ? '' : joint === '└─ ' ? '   ' : '│  ');
      drawn.add(issue);
      for (const [index, child] of children.toReversed().entries())
        stack.push({ issue: child, prefix, joint: index === 0 ? '└─ ' : '├─ ', depth: depth + 1 });
    }
  }
  return output.join('\n');
}

function drawLine(
  branch: string,
  label: string,
  issue: Issue,
  isRepeat: boolean,
  progress: PageRow['progress'],
): string {
  const name = escapeLine(label);
  const done = progress ? ` ${progress.closed}/${progress.total}` : '';
  const room = screenWidth() - branch.length - name.length - 2;
  const whole = escapeLine(issue.title);
  // Type and priority give way to the title.
  const hasRoom = room - factsOf(issue).length - done.length - 2 >= Math.min(whole.length, ROOM_FOR_TITLE);
  const facts = isRepeat ? '(see above)' : `[${hasRoom ? factsOf(issue) : escapeLine(issue.status)}${done}]`;
  const title = truncate(whole, Math.max(8, room - facts.length));
  return `${style.dim(branch)}${style.cyan(name)} ${statusPaint(issue.status)(facts)} ${title}`;
}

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
