// Gives each task the lines that go on from it, and reads its title and its text from them.
import type { Entry, Problem } from './entry.js';
import type { Candidate, FoundTasks } from './find-tasks.js';
import { canonicalKey, isPartOf } from './keys.js';
import { joinLines, type Line } from './lines.js';
import { PHASE_NUMBER } from './phases.js';
import { DONE_SUFFIX, LIST_MARKER, TICK, withoutTrailingTags } from './task-line.js';

export interface TaskBlock {
  task: Candidate;
  lines: Line[];
  /** T001, for a T001.1 that is written inside it. */
  whole: TaskBlock | undefined;
}

/** As in `**File**: a.ts` and `Depends on: T001`. */
const LABEL = /^(?:[*_]+[^*_]{1,40}(?:[*_]+[:：]|[:：][*_])|[*_]*\p{Lu}\p{L}*(?:[ -]\p{L}+)?[:：]\s|[>|])/u;
const DONE_STATUS = /^[-*_\s]*status[*_:\s]+(?:✅|\[x\]|done\b|completed?\b)/im;
// Stars in code, or beside a slash as in a glob, are text.
const CODE_OR_BOLD = /(`[^`]*`)|(?<![\w/*])\*\*(?![\s/*])(.+?)(?<![\s/])\*\*(?![\w/*])/g;

export function blocksOf(lines: readonly Line[], { tasks, others }: FoundTasks): TaskBlock[] {
  const byLine = new Map(tasks.map((task) => [task.line, task]));
  const lookAlikes = new Set(
    others.map(({ line }) => line).filter(({ kind, text }) => kind === 'text' && !LIST_MARKER.test(text)),
  );
  const blocks: TaskBlock[] = [];
  const open: TaskBlock[] = [];
  for (const [index, line] of lines.entries()) {
    const task = byLine.get(line);
    // These go on from the line above only if they are indented.
    const previous = task || lookAlikes.has(line) ? undefined : lines[index - 1];
    for (let last; (last = open.at(-1)) && !isInside(last.task.line, line, previous);) open.pop();
    if (!task) {
      open.at(-1)?.lines.push(line);
      continue;
    }
    const key = canonicalKey(task.key ?? '');
    const whole = open.findLast((other) => other.task.key && isPartOf(key, canonicalKey(other.task.key)));
    const block = { task, lines: [], whole };
    blocks.push(block);
    open.push(block);
  }
  return blocks;
}

/** The title is the first paragraph. A task with no text is none. */
export function readBlock({ task, lines }: TaskBlock, problems: Problem[]): Entry | undefined {
  const { line, key, mark } = task;
  const end = lines.findIndex(({ kind, text }) => kind !== 'text' || LIST_MARKER.test(text) || LABEL.test(text));
  const wrapped = line.kind === 'heading' ? [] : lines.slice(0, end < 0 ? undefined : end);
  const body = joinLines(lines.slice(wrapped.length));
  const paragraph = [task.text, ...wrapped.map(({ text }) => text)].join(' ').trim();
  const written = withoutTrailingTags(task, paragraph) || body.split('\n', 1).join('').trim().replace(LIST_MARKER, '');
  const title = written.replace(CODE_OR_BOLD, '$1$2');
  const note = (message: string, hint: string): number => problems.push({ lines: [line.number], message, hint });
  if (title === '') {
    note('a task with no text was left out', 'Say what is to be done.');
    return undefined;
  }
  const isTicked = mark === undefined ? saysDone(title, body) : TICK.test(mark);
  const hint = 'If there is nothing left to do, tick it or close its issue.';
  if (!isTicked && task.isStruck) note('a task that is struck through but not ticked counts as open', hint);
  else if (!isTicked && mark !== undefined && mark !== ' ') note(`a task marked [${mark}] counts as open`, hint);
  const { isParallel, stories } = task;
  return {
    type: 'task',
    line: line.number,
    key,
    title,
    body,
    isTicked,
    isParallel,
    stories,
    children: [],
    dependsOn: [],
  };
}

function isInside(start: Line, line: Line, previous: Line | undefined): boolean {
  if (line.kind === 'heading')
    return start.kind === 'heading' && line.level > start.level && !PHASE_NUMBER.test(line.text);
  if (line.kind === 'blank' || line.kind === 'comment' || (line.kind === 'code' && previous?.kind === 'code'))
    return true;
  if (line.indent === 0 && /^\W*checkpoint\b/i.test(line.text) && !LIST_MARKER.test(line.text)) return false;
  if (start.kind === 'heading') return true;
  // A task that is no list item, such as "**T001** Text", has the list below it.
  if (!LIST_MARKER.test(start.text) && line.kind !== 'rule' && previous) return true;
  // One space before an item is a slip, and nests nothing.
  if (LIST_MARKER.test(line.text)) return line.indent >= start.indent + 2;
  return line.indent > start.indent || (previous?.kind === 'text' && line.kind !== 'rule');
}

/** For a task with no checkbox of its own, such as a heading. */
function saysDone(title: string, body: string): boolean {
  const marks = Array.from(body.matchAll(/^\s*[-*+] \[(.)\]/gm), ([, mark = '']) => mark);
  return (
    DONE_SUFFIX.test(title) || DONE_STATUS.test(body) || (marks.length > 0 && marks.every((mark) => TICK.test(mark)))
  );
}
