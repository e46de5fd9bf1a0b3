import { isatty } from 'node:tty';
import picocolors from 'picocolors';

export type Paint = (text: string) => string;

/** The library's own guess turns colour on in CI, where output is a log. */
export function palette(descriptor: 1 | 2): ReturnType<typeof picocolors.createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return picocolors.createColors(
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : isatty(descriptor) && TERM !== 'dumb'),
  );
}

export const style = palette(1);
