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
const DATE = new Intl.DateTimeFormat('en', { dateStyle: 'medium' });

/** Records come from files, so any field may hold anything. Only text is handed to the page. */
export function textOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function textsOf(value: unknown): string[] {
  return [value].flat().map(textOf).filter(Boolean);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function dateOf(time: number): string {
  return DATE.format(time);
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
