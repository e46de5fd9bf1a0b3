// Decides which lines are tasks, and names those that only look like one.
import type { Problem } from './entry.js';
import { canonicalKey, OTHER_KEY, TASK_KEY } from './keys.js';
import type { Line } from './lines.js';
import { PHASE_NUMBER } from './phases.js';
import { type TaskLine, taskLineReader } from './task-line.js';

export interface Candidate extends TaskLine {
  line: Line;
  /** Above it, outermost first, without the plan's title. */
  headings: Line[];
}

export interface FoundTasks {
  tasks: Candidate[];
  /** The other lines that have a checkbox or start with a key. */
  others: Candidate[];
  keyPattern: string;
}

const CHECKLIST_HEADING = /checklist|criteria|definition of done/i;
const MENTION = /^(?:[→←↔(]|[-=]+>|(?:blocks?|depends?|before|after|must|can|is|are)\b)/;

/** In a plan with no keys, each checkbox is a task. */
export function findTasks(lines: readonly Line[], title: Line | undefined): FoundTasks {
  const usual = candidatesIn(lines, title, TASK_KEY);
  const keyed = keyedTasks(usual);
  if (keyed.length > 0) return found(usual, keyed, TASK_KEY);
  const boxes = candidatesIn(lines, title, OTHER_KEY).filter(hasBox);
  const work = boxes.filter((box) => isShown(box) && !isInChecklist(box));
  const margin = work.reduce((least, { line }) => Math.min(least, line.indent), Infinity);
  const outer = work.filter(({ line }) => line.indent < margin + 2);
  if (outer.filter(({ key }) => key).length > outer.length / 2) return found(boxes, keyedTasks(work), OTHER_KEY);
  const keyless = candidatesIn(lines, title, '(?!)').filter(hasBox);
  const outerLines = new Set(outer.map(({ line }) => line));
  const tasks = keyless.filter(({ line }) => outerLines.has(line));
  return found([...keyless, ...usual.filter(({ key }) => key)], tasks, TASK_KEY);
}

/** For lines that are no task and no part of one. A line that only mentions a task is no problem. */
export function problemsWith(
  others: Candidate[],
  tasks: Candidate[],
  isInPhase: (other: Candidate) => boolean,
): Problem[] {
  const keys = new Set(tasks.map(keyOf));
  const isUnknown = ({ firstKey, key = firstKey }: Candidate): boolean =>
    key !== undefined && !keys.has(canonicalKey(key));
  const isRepeat = (other: Candidate): boolean => (other.key ?? other.firstKey) !== undefined && !isUnknown(other);
  const shownBoxes = others.filter((other) => isShown(other) && hasBox(other));
  const boxes = shownBoxes.filter((box) => !isRepeat(box));
  const groups: [Candidate[], Omit<Problem, 'lines'>][] = [
    [
      boxes.filter((box) => isInPhase(box)),
      { message: 'a checkbox with no key of its own is not a task', hint: 'To make it one, write "- [ ] T012a Text".' },
    ],
    [shownBoxes.filter(isRepeat), { message: 'a checkbox that lists tasks again was left out', isMinor: true }],
    [boxes.filter((box) => !isInPhase(box)), { message: 'a checklist outside the phases was left out', isMinor: true }],
    [
      others.filter((other) => isShown(other) && !hasBox(other) && isUnknown(other) && !MENTION.test(other.text)),
      { message: 'this looks like a task, but was not read as one', hint: 'Write it as "- [ ] T001 Text".' },
    ],
    [
      others.filter((other) => !isShown(other) && hasBox(other) && isUnknown(other)),
      { message: 'a task in a code block or a comment was left out', isMinor: true },
    ],
  ];
  return groups.map(([group, problem]) => ({ lines: group.map(({ line }) => line.number), ...problem }));
}

function found(candidates: Candidate[], tasks: Candidate[], keyPattern: string): FoundTasks {
  const chosen = new Set(tasks);
  return { tasks, others: candidates.filter((candidate) => !chosen.has(candidate)), keyPattern };
}

function candidatesIn(lines: readonly Line[], title: Line | undefined, keyPattern: string): Candidate[] {
  const read = taskLineReader(keyPattern);
  let headings: Line[] = [];
  return lines.flatMap((line) => {
    if (line === title) return [];
    const isHeading = line.kind === 'heading';
    const above = isHeading ? headings.filter(({ level }) => level < line.level) : headings;
    const task = read({ ...line, text: line.text.replace(/^(?:<!--|[>|\s])+/, '') });
    // A task's own heading is no phase for the tasks below it.
    if (isHeading) headings = task.key === undefined ? [...above, line] : above;
    // Elsewhere a tick is an ornament, as in "✅ Tests pass".
    const isBox = task.mark !== undefined && !isHeading && /\[|[☐☑☒]/u.test(line.text.slice(0, 8));
    const isKeyed = task.key !== undefined || (isHeading && task.firstKey !== undefined);
    return isKeyed || isBox ? { ...task, line, headings: above } : [];
  });
}

/** A checkbox makes a task. So does a heading, and in a plan with neither, any line that starts with a new key. */
function keyedTasks(candidates: Candidate[]): Candidate[] {
  const keyed = candidates.filter((one) => one.key !== undefined && isShown(one) && !isTableRow(one));
  const boxed = withoutRecaps(keyed.filter(hasBox));
  const keys = new Set(boxed.map(keyOf));
  const isNew = (one: Candidate): boolean => !keys.has(keyOf(one)) && Boolean(keys.add(keyOf(one)));
  const headed = keyed.filter((one) => one.line.kind === 'heading' && isNew(one));
  const plain = keyed.filter((one) => !hasBox(one) && one.line.kind === 'text' && !MENTION.test(one.text));
  // Where only what is done has a mark, as in "- ✅ T001", the rest are tasks too.
  const isBoxStyle = headed.length > 0 || boxed.some(({ line }) => /\[.\]/u.test(line.text.slice(0, 8)));
  const tasks = new Set([...boxed, ...headed, ...(isBoxStyle ? [] : plain.filter(isNew))]);
  return candidates.filter((candidate) => tasks.has(candidate));
}

/** A section such as "Progress" lists tasks again, and so may a task's checklist. A phase that reuses keys has tasks of its own. */
function withoutRecaps(boxed: Candidate[]): Candidate[] {
  const firsts = new Map(boxed.toReversed().map((task) => [keyOf(task), task]));
  const sectionsWithNews = new Set([...firsts.values()].map(({ headings }) => headings.at(-1)));
  return boxed.filter((task) => {
    const { line, headings } = task;
    const isNestedRepeat = line.indent >= (firsts.get(keyOf(task)) ?? task).line.indent + 2;
    return !isNestedRepeat && (sectionsWithNews.has(headings.at(-1)) || PHASE_NUMBER.test(headings[0]?.text ?? ''));
  });
}

function keyOf({ key = '' }: Candidate): string {
  return canonicalKey(key);
}

function hasBox(candidate: Candidate): boolean {
  return candidate.mark !== undefined && !isTableRow(candidate);
}

function isShown({ line }: Candidate): boolean {
  return line.kind === 'text' || line.kind === 'heading';
}

function isTableRow({ line }: Candidate): boolean {
  return line.text.startsWith('|');
}

function isInChecklist({ headings }: Candidate): boolean {
  return headings.some(({ text }) => CHECKLIST_HEADING.test(text) && !PHASE_NUMBER.test(text));
}
