// Times to come, as `defer --until` and `--due` take them.
import { invalidField } from './errors.js';
import { secondsOfSpan } from './span.js';

const DATE = /^(\d{4}-\d\d-\d\d)(?:[t ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(z|[+-]\d\d:?\d\d)?)?$/;
const WHOLE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;
const NAMED_DAYS = ['today', 'tomorrow'];

interface Moment {
  time: Date;
  isDay: boolean;
}

/** In RFC 3339 with this machine's zone. A day means its start. */
export function parseUntil(text: string, now = new Date()): string {
  return inLocalZone(requireMoment('until', text, now).time);
}

/** A day stays a day, such as 2027-03-01, so that it is the same one for a teammate in another zone. */
export function parseDue(field: string, text: string, now = new Date()): string {
  const { time, isDay } = requireMoment(field, text, now);
  if (WHOLE_TIME.test(text)) return text;
  return isDay ? inLocalZone(time).slice(0, 10) : inLocalZone(time);
}

function requireMoment(field: string, text: string, now: Date): Moment {
  const moment = momentOf(text.trim().toLowerCase(), now);
  // Also false for what is no date. A year of five digits could not be read again.
  if (moment && moment.time.getFullYear() <= 9999) return moment;
  throw invalidField(
    field,
    `"${text}" is not a date.`,
    'Write a day such as 2027-03-01, a time such as 2027-03-01T09:00, tomorrow, or a span such as 3d or 2w.',
  );
}

function momentOf(text: string, now: Date): Moment | undefined {
  const daysAhead = NAMED_DAYS.indexOf(text);
  if (daysAhead >= 0)
    return { time: new Date(now.getFullYear(), now.getMonth(), now.getDate() + daysAhead), isDay: true };
  const seconds = secondsOfSpan(text.replace(/^(?:\+|in )/, ''));
  if (seconds !== undefined) return { time: new Date(now.getTime() + seconds * 1000), isDay: false };
  const [, day, time, zone = ''] = DATE.exec(text) ?? [];
  // JavaScript would read 30 February as 2 March.
  if (day === undefined || new Date(day).getUTCDate() !== Number(day.slice(-2))) return undefined;
  return { time: new Date(`${day}T${time ?? '00:00'}${zone.toUpperCase()}`), isDay: time === undefined };
}

function inLocalZone(time: Date): string {
  const minutes = -time.getTimezoneOffset();
  const clock = new Date(time.getTime() + minutes * 60_000).toISOString().replace(/\.\d+Z$/, '');
  if (minutes === 0) return `${clock}Z`;
  const offset = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  return `${clock}${minutes > 0 ? '+' : '-'}${offset}`;
}
