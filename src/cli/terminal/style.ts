import { styleText } from 'node:util';
import { isTerminal } from '../../../sync/disk/terminal.js';

export type Paint = (text: string) => string;

const STYLES = ['bold', 'dim', 'red', 'green', 'yellow', 'cyan'] as const;

/** Colour follows the terminal, `NO_COLOR` and `FORCE_COLOR`. */
export function palette(descriptor: 1 | 2): Record<(typeof STYLES)[number], Paint> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isOn = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : isTerminal(descriptor) && TERM !== 'dumb');
  const paints = STYLES.map((name) => [
    name,
    (text: string) => (isOn ? styleText(name, text, { validateStream: false }) : text),
  ]);
  return Object.fromEntries(paints) as ReturnType<typeof palette>;
}

export const style = palette(1);
