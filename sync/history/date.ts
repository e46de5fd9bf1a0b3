import { LedgerError } from '../../merge/error.js';

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;
const AGE_PART = /(\d+(?:\.\d+)?)[ .]?([a-z]+) ?/gy;
const SHORT_UNITS: Record<string, string> = {
  s: 'second',
  sec: 'second',
  m: 'minute',
  min: 'minute',
  h: 'hour',
  hr: 'hour',
  d: 'day',
  w: 'week',
  mo: 'month',
  y: 'year',
};
const SECONDS = { second: 1, minute: 60, hour: 3600, day: 86_400, week: 604_800, month: 2_592_000, year: 31_536_000 };

/** `undefined` when the text does not look like a date. A day with no time means its start or its end, in local time. */
export function parseDate(text: string, edge: 'start' | 'end', now = new Date()): Date | undefined {
  const seconds = secondsOfAge(text.toLowerCase().replace(/[ .]ago$/, ''));
  if (seconds !== undefined) return new Date(Math.max(0, now.getTime() - seconds * 1000));
  const daysAgo = ['today', 'yesterday'].indexOf(text.toLowerCase());
  if (daysAgo >= 0) return edgeOfDay(now.getFullYear(), now.getMonth(), now.getDate() - daysAgo, edge);
  if (text.toLowerCase() === 'now') return now;
  if (/^\d{1,2}[-/.]\d{1,2}(?:[-/.]\d{2,4})?$/.test(text))
    throw dateError(`The date "${text}" is ambiguous: its day and month could be either way round.`);
  const [, year, month, day, time, zone = ''] = ISO.exec(text) ?? [];
  if (year === undefined) return undefined;
  const whole = edgeOfDay(Number(year), Number(month) - 1, Number(day), edge);
  const date = time === undefined ? whole : new Date(`${year}-${month}-${day}T${time}${zone.toUpperCase()}`);
  if (whole.getMonth() !== Number(month) - 1 || Number.isNaN(date.getTime()))
    throw dateError(`The date "${text}" does not exist.`);
  return date;
}

export function requireDate(text: string, edge: 'start' | 'end'): Date {
  const date = parseDate(text.trim(), edge);
  if (!date) throw dateError(`"${text}" is not a date.`);
  return date;
}

/** `90s`, `1h30m` or `2 months`. */
function secondsOfAge(text: string): number | undefined {
  if (text === '' || text.replace(AGE_PART, '') !== '') return undefined;
  const parts = [...text.matchAll(AGE_PART)].map(([, count, unit = '']) => Number(count) * (secondsIn(unit) ?? NaN));
  const seconds = parts.reduce((sum, part) => sum + part);
  return Number.isNaN(seconds) ? undefined : seconds;
}

function secondsIn(unit: string): number | undefined {
  const singular = unit.replace(/(?<=..)s$/, '');
  const name = SHORT_UNITS[singular] ?? singular;
  return Object.entries(SECONDS).find(([known]) => known === name)?.[1];
}

function edgeOfDay(year: number, month: number, day: number, edge: 'start' | 'end'): Date {
  return edge === 'start' ? new Date(year, month, day) : new Date(year, month, day, 23, 59, 59, 999);
}

function dateError(message: string): LedgerError {
  return new LedgerError(
    'INVALID_INPUT',
    message,
    'Write it as 2026-03-01, 2026-03-01T14:30Z, yesterday, 1w or "2 days ago".',
  );
}
