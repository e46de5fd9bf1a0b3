// src/imports/plans imports a tasks.md as spec-kit writes it. This file turns the text into a tree of entries.
import { groupBy } from '../../../merge/multimap.js';
import { Dependencies } from './dependencies.js';
import { type Entry, flatten, type Problem } from './entry.js';
import { findTasks, problemsWith } from './find-tasks.js';
import { joinLines, type Line, scanLines } from './lines.js';
import { PHASE_NUMBER, phaseAmong, storyOf } from './phases.js';
import { blocksOf, readBlock, type TaskBlock } from './task-blocks.js';

export interface Plan {
  epic: Entry;
  problems: Problem[];
}

const WAIT = /^[^\p{L}]*wait for\b/iu;

/** `untitled` is for a plan with no title of its own. */
export function readPlan(text: string, untitled: string): Plan {
  const lines = scanLines(text);
  const heading = lines.find(({ kind }) => kind === 'heading');
  const title = heading && isTitle(heading) ? heading : undefined;
  const found = findTasks(lines, title);
  const { tasks, others, keyPattern } = found;
  const problems: Problem[] = [];
  const blocks = blocksOf(lines, found);
  const inTasks = new Set(blocks.flatMap((block) => [block.task.line, ...block.lines]));
  const prose = lines.filter((line) => line !== title && !inTasks.has(line));

  const firstHeading = prose.findIndex(({ kind }) => kind === 'heading');
  const epic = container('epic', title, firstHeading < 0 ? prose : prose.slice(0, firstHeading));
  epic.title =
    epic.title.replace(/^(?:implementation\s+)?tasks?(?:\s+list)?\s*(?:[:：]|\s[-–—]|$)\s*/i, '') || untitled;

  const holdsAll = (above: Line): boolean => tasks.every(({ headings }) => headings.includes(above));
  const phaseLines = new Map(blocks.map((block) => [block, phaseAmong(block.task.headings, holdsAll)]));
  const sections = sectionsOf(prose, new Set(phaseLines.values()));
  const phases = new Map<Line, Entry>();
  const phaseAt = (line: Line): Entry => {
    const phase = phases.get(line) ?? container('feature', line, sections.get(line) ?? []);
    if (!phases.has(line)) epic.children.push(phase);
    phases.set(line, phase);
    return phase;
  };
  const entries = new Map<TaskBlock, Entry>();
  for (const block of blocks) {
    const entry = readBlock(block, problems);
    if (!entry) continue;
    const line = phaseLines.get(block);
    const parent = (block.whole && entries.get(block.whole)) ?? (line ? phaseAt(line) : epic);
    parent.children.push(entry);
    entries.set(block, entry);
  }
  for (const [line, phase] of phases) {
    const above = tasks.find(({ headings }) => headings.includes(line))?.headings ?? [];
    phase.story = storyOf(phase, above.slice(0, above.indexOf(line) + 1));
  }

  for (const wait of prose.filter((line) => line.kind === 'text' && WAIT.test(line.text))) {
    const next = [...entries.values()].find(({ line }) => line > wait.number);
    if (next) next.isAfterWait = true;
  }

  const dependencies = new Dependencies([...entries.values()], keyPattern, problems);
  for (const [block, entry] of entries) dependencies.readTask(entry, [block.task.line, ...block.lines]);
  for (const line of prose) if (line.kind === 'text') dependencies.readStatements(line);
  for (const twins of dependencies.shared) {
    const message = `${twins.length} tasks have the key ${twins[0]?.key}, and each is an issue`;
    problems.push({ lines: twins.map(({ line }) => line), message, hint: 'Give each its own key.' });
  }

  const unread = others.filter(({ line, key }) => !inTasks.has(line) || (key !== undefined && line.kind !== 'text'));
  const isInPhase = ({ headings }: { headings: Line[] }): boolean =>
    headings.length === 0 || headings.some((above) => phases.has(above) || PHASE_NUMBER.test(above.text));
  problems.push(...problemsWith(unread, tasks, isInPhase));
  return { epic, problems: problems.filter((problem) => problem.lines.length > 0) };
}

export function tasksOf(epic: Entry): Entry[] {
  return flatten(epic).filter(({ type }) => type === 'task');
}

function isTitle({ level, text }: Line): boolean {
  return !PHASE_NUMBER.test(text) && (level === 1 || /^tasks\s*[:：]/i.test(text));
}

function container(type: Entry['type'], heading: Line | undefined, lines: readonly Line[]): Entry {
  const title = heading?.text.replaceAll('**', '').trim() ?? '';
  const key = PHASE_NUMBER.exec(title)?.[1];
  // A subheading that had only tasks below it says nothing without them.
  const shown = lines.filter(({ kind }) => kind === 'text' || kind === 'code' || kind === 'heading');
  const idle = new Set(shown.filter(({ level }, at) => level > 0 && (shown[at + 1]?.level ?? 1) > 0));
  const body = joinLines(lines.filter((line) => !idle.has(line)));
  const line = heading?.number ?? 1;
  return { type, line, key: key && `Phase ${key}`, title, body, children: [], dependsOn: [] };
}

/** The lines below each of these headings, up to the next of them or the next that is as high. */
function sectionsOf(prose: readonly Line[], headings: ReadonlySet<Line | undefined>): Map<Line | undefined, Line[]> {
  let current: Line | undefined;
  return groupBy(prose, (line) => {
    if (headings.has(line)) current = line;
    else if (current && line.kind === 'heading' && line.level <= current.level) current = undefined;
    return line === current ? undefined : current;
  });
}
