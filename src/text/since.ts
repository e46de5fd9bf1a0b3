const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const SPANS: readonly (readonly [unit: RegExp, milliseconds: number])[] = [
  [/^(?:m|mins?|minutes?)$/, 60_000],
  [/^(?:h|hours?)$/, HOUR],
  [/^(?:d|days?)$/, DAY],
  [/^(?:w|weeks?)$/, 7 * DAY],
  [/^(?:mo|months?)$/, 30 * DAY],
  [/^(?:y|years?)$/, 365 * DAY],
];

/** The moment that `1w`, `36h`, `2 days ago`, `today` or `yesterday` means. Undefined for any other text. */
export function parseAgo(text: string, now = Date.now()): Date | undefined {
  const words = text.trim().toLowerCase();
  if (words === 'today') return new Date(new Date(now).setHours(0, 0, 0, 0));
  if (words === 'yesterday') return new Date(new Date(now - DAY).setHours(0, 0, 0, 0));
  const [, count, unit = ''] = /^(\d{1,5})[ .]?([a-z]+)(?:[ .]ago)?$/.exec(words) ?? [];
  const span = SPANS.find(([pattern]) => pattern.test(unit))?.[1];
  return span === undefined ? undefined : new Date(Math.max(0, now - Number(count) * span));
}
