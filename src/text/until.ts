import { invalidField } from './errors.js';

const HOURS_IN = { h: 1, d: 24, w: 168 };
const MILLISECONDS_PER_HOUR = 3_600_000;
const SPAN = /^(?:\+|in )?(\d{1,4}) ?(h|hours?|d|days?|w|weeks?)$/;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[t ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(z|[+-]\d\d:?\d\d)?)?$/;

/** A time to come, in RFC 3339 with this machine's zone. A day means its start. */
export function parseUntil(text: string, now = new Date()): string {
  const time = timeOf(text.trim().toLowerCase(), now);
  if (time && !Number.isNaN(time.getTime())) return inLocalZone(time);
  throw invalidField(
    'until',
    `"${text}" is not a date.`,
    'Write a day such as 2027-03-01, a time such as 2027-03-01T09:00, tomorrow, or a span such as 3d or 2w.',
  );
}

function timeOf(text: string, now: Date): Date | undefined {
  if (text === 'tomorrow') return new Date(now.getFullYear(), now.getMonth(), now.getDate() + 1);
  const [, amount, unit] = SPAN.exec(text) ?? [];
  if (unit !== undefined) {
    const hours = Number(amount) * HOURS_IN[unit[0] as keyof typeof HOURS_IN];
    return new Date(now.getTime() + hours * MILLISECONDS_PER_HOUR);
  }
  const [, day, time = '00:00', zone = ''] = DATE.exec(text) ?? [];
  // JavaScript would read 30 February as 2 March.
  if (day === undefined || new Date(day).getUTCDate() !== Number(day.slice(-2))) return undefined;
  return new Date(`${day}T${time}${zone.toUpperCase()}`);
}

function inLocalZone(time: Date): string {
  const minutes = -time.getTimezoneOffset();
  const clock = new Date(time.getTime() + minutes * 60_000).toISOString().replace(/\.\d+Z$/, '');
  if (minutes === 0) return `${clock}Z`;
  const offset = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  return `${clock}${minutes > 0 ? '+' : '-'}${offset}`;
}
