import type { Stage } from '../../../issues/views/board/types.js';

export const STAGE_NAMES: Record<Stage, string> = {
  blocked: 'Blocked',
  ready: 'Ready',
  in_progress: 'In progress',
  in_review: 'In review',
  done: 'Done',
  deferred: 'Deferred',
  parent: 'Open children',
};

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** Records come from files, so any field may hold anything. Only text is handed to the page. */
export function textOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function textsOf(value: unknown): string[] {
  return [value].flat().map(textOf).filter(Boolean);
}

/** Such as "10,000". Like the dates below, it does without `Intl`, whose start would cost the first screen 20 ms. */
export function numberText(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${numberText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as "Mar 5, 2027". */
export function dateOf(time: number): string {
  const [, month, day, year] = new Date(time).toDateString().split(' ');
  return `${month} ${Number(day)}, ${year}`;
}

export function momentOf(time: number): string {
  return `${dateOf(time)}, ${new Date(time).toTimeString().slice(0, 'HH:MM'.length)}`;
}

export function ageOf(time: number): string {
  const age = Date.now() - time;
  if (age < -MINUTE || age >= 30 * DAY) return dateOf(time);
  if (age >= DAY) return `${Math.floor(age / DAY)}d ago`;
  if (age >= HOUR) return `${Math.floor(age / HOUR)}h ago`;
  return age >= MINUTE ? `${Math.floor(age / MINUTE)}m ago` : 'just now';
}

export function fieldName(field: string): string {
  return field.replace(/^issue_|Id$|_context$/, '').replaceAll('_', ' ');
}
