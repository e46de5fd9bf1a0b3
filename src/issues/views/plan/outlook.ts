// What holds an epic up, and the words for it. The web page bundles this file, so it must reach nothing of Node's.
import { deadlineOf, isOverdue } from '../../rules/due.js';
import { dueText, estimateText } from '../field-text.js';
import type { EpicProgress, HoldKind, Outlook, Reason, Step, StepState, Verdict } from './types.js';
import type { Waits } from './waits.js';

/** The gravest first. */
export const HOLD_NAMES: Record<HoldKind, string> = {
  cycle: 'In a cycle',
  overdue: 'Overdue',
  blocker: 'Blocked by',
  question: 'Needs an answer',
  review: 'In review',
  gate: 'Needs approval',
  lapsed: 'Lease ended',
  stuck: 'Never ready',
  deferred: 'Deferred',
  idle: 'Ready, nobody on it',
  in_progress: 'In progress',
  ready: 'Ready',
  due: 'Due',
};

export const VERDICTS: Record<Verdict, string> = {
  closable: 'Nothing is left, so it can be closed.',
  empty: 'It has no issues yet.',
};

const HOLD_KINDS = Object.keys(HOLD_NAMES) as HoldKind[];
const GOING_ON = new Set<StepState>(['waiting', 'ready', 'in_progress']);

export function outlookOf(id: string, progress: EpicProgress, waits: Waits, now = new Date()): Outlook {
  const inside = new Set([id, ...progress.left]);
  const outside = waits.stepsOf(waits.upTo([...inside]).filter((other) => !inside.has(other)));
  const found: Record<HoldKind, Step[]> = {
    ...holdsWithin(id, progress, waits, now),
    cycle: waits.stepsOf(waits.inCycles([...inside])),
    // The roots: those that wait for nothing, or that would not move even then.
    blocker: outside.filter((step) => !waits.waitsForAny(step.id) || !GOING_ON.has(step.state)),
  };
  const minutes = waits.stepsOf(progress.left).flatMap((step) => step.minutes ?? []);
  return {
    holds: HOLD_KINDS.map((kind) => ({ kind, steps: found[kind] })).filter(({ steps }) => steps.length > 0),
    verdict: verdictOn(id, progress, waits),
    estimate:
      minutes.length > 0 ? { minutes: minutes.reduce((sum, own) => sum + own), issues: minutes.length } : undefined,
  };
}

/** The kinds of its holds, and its verdict. It follows no wait beyond the epic, so it can be asked of every epic. */
export function reasonsOf(id: string, progress: EpicProgress, waits: Waits, now = new Date()): Reason[] {
  const inside = new Set([id, ...progress.left]);
  const within = holdsWithin(id, progress, waits, now);
  const isHeld = (kind: HoldKind): boolean => {
    if (kind === 'cycle') return [...inside].some((other) => waits.isBehindCycle(other));
    return kind === 'blocker' ? waits.waitsOutside(inside) : within[kind].length > 0;
  };
  const verdict = verdictOn(id, progress, waits);
  return [...HOLD_KINDS.filter(isHeld), ...(verdict ? [verdict] : [])];
}

function holdsWithin(
  id: string,
  { left }: EpicProgress,
  waits: Waits,
  now: Date,
): Record<Exclude<HoldKind, 'cycle' | 'blocker'>, Step[]> {
  const [work, all] = [waits.stepsOf(left), waits.stepsOf([id, ...left])];
  const inState = (steps: Step[], wanted: StepState): Step[] => steps.filter(({ state }) => state === wanted);
  const isLate = ({ due }: Step): boolean => isOverdue({ status: 'open', due_at: due }, now);
  const dated = all.filter(({ due }) => due).toSorted((first, second) => deadline(first) - deadline(second));
  const [started, ready] = [inState(work, 'in_progress'), inState(work, 'ready')];
  return {
    overdue: dated.filter(isLate),
    question: inState(all, 'question'),
    review: inState(all, 'review'),
    gate: inState(all, 'gate'),
    lapsed: inState(all, 'lapsed'),
    stuck: inState(all, 'stuck'),
    deferred: inState(all, 'deferred'),
    idle: started.length === 0 ? ready : [],
    in_progress: started,
    ready: started.length === 0 ? [] : ready,
    due: dated.filter((step) => !isLate(step)),
  };
}

function verdictOn(id: string, { left, total }: EpicProgress, waits: Waits): Verdict | undefined {
  const epic = waits.steps.get(id);
  if (!epic || left.length > 0) return undefined;
  if (total === 0) return 'empty';
  return !waits.waitsForAny(id) && GOING_ON.has(epic.state) ? 'closable' : undefined;
}

/** What follows an issue's title: who has it, and what the name of the hold doesn't say. It is not escaped. */
export function noteOn(step: Step, kind: HoldKind): string {
  const { state, status, assignee, awaits, until, due } = step;
  const isBlocker = kind === 'blocker';
  const isHeld = status === 'in_progress' && state !== 'ready';
  const notes = [
    isBlocker && state !== 'waiting' && HOLD_NAMES[state].toLowerCase(),
    state === 'stuck' && `its status is "${status}"`,
    until && `until ${dueText(until)}`,
    due && (isBlocker || kind === 'due' || kind === 'overdue') && `due ${dueText(due)}`,
    assignee ? (isHeld ? `${assignee} has it` : `assigned to ${assignee}`) : isBlocker && 'nobody has it',
    awaits && `waits for ${awaits}`,
  ];
  return notes.filter(Boolean).join(', ');
}

/** Such as "5 left, estimated at 3h for 2 of them". */
export function workLeftText({ left }: EpicProgress, { estimate }: Outlook): string {
  const count = `${left.length.toLocaleString('en')} left`;
  if (!estimate) return count;
  const span = estimateText(estimate.minutes);
  return `${count}, estimated at ${span}${estimate.issues < left.length ? ` for ${estimate.issues} of them` : ''}`;
}

function deadline({ due }: Step): number {
  return deadlineOf(due) ?? 0;
}
