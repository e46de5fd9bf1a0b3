import { invalidField } from './errors.js';

const SECONDS_IN = { w: 604_800, d: 86_400, h: 3600, m: 60, s: 1 };
const PART =
  /(\d{1,9}(?:\.\d+)?) ?(w(?:eeks?)?|d(?:ays?)?|h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?)(?![a-z]) ?/g;

/** The seconds in `90s`, `30m`, `2h`, `3d`, `1w` or `1h30m`. Nothing, if the text is no span. */
export function secondsOfSpan(text: string): number | undefined {
  const typed = text.trim().toLowerCase();
  if (typed === '' || typed.replace(PART, '') !== '') return undefined;
  const parts = [...typed.matchAll(PART)].map(
    ([, amount, unit = '']) => Number(amount) * SECONDS_IN[unit[0] as keyof typeof SECONDS_IN],
  );
  return Math.round(parts.reduce((sum, part) => sum + part));
}

/** The same, for the value of a flag. An error names it as `field`. */
export function parseSpan(field: string, text: string): number {
  const seconds = secondsOfSpan(text);
  if (seconds !== undefined) return seconds;
  throw invalidField(field, `"${text}" is not a span of time.`, 'Write it with a unit: 90s, 30m, 2h, 3d or 1w.');
}

/** Exactly, in the units that `parseSpan` reads: `1h30m`. */
export function formatSpan(seconds: number): string {
  let left = Math.round(seconds);
  const parts = Object.entries(SECONDS_IN).flatMap(([unit, size]) => {
    const count = Math.floor(left / size);
    left -= count * size;
    return count > 0 ? `${count}${unit}` : [];
  });
  return parts.join('') || '0s';
}

/** In its largest unit alone: `1h`. */
export function roughSpan(seconds: number): string {
  return /^\d+\w/.exec(formatSpan(Math.max(0, seconds)))?.[0] ?? '0s';
}
