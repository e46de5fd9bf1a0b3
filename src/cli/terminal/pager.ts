import { isTerminal } from '../../../sync/disk/terminal.js';
import { columnsOf, textWidth } from './wrap.js';

const USUAL_HEIGHT = 24;
// What a shell answers when it can't run a program.
const NOT_RUN = [126, 127];

/** Shows a text that is taller than the screen in the user's pager. False means that it is still to be printed. */
export async function showInPager(text: string): Promise<boolean> {
  const { SL_PAGER, PAGER, TERM, LESS = 'FRX' } = process.env;
  const chosen = (SL_PAGER ?? PAGER)?.trim();
  if (chosen === '' || TERM === 'dumb' || !isTerminal(0) || fitsScreen(text)) return false;
  const { execa } = await import('execa');
  // Ctrl-C is the pager's to handle. If we ended first, the shell and the pager would fight over the keyboard.
  const ignore = (): void => undefined;
  process.on('SIGINT', ignore);
  const { exitCode, signal } = await execa(chosen ?? 'less', {
    shell: chosen !== undefined,
    input: text,
    stdout: 'inherit',
    stderr: 'inherit',
    env: { LESS },
    cleanup: false,
    reject: false,
  });
  process.off('SIGINT', ignore);
  return exitCode === undefined ? signal !== undefined : !NOT_RUN.includes(exitCode);
}

function fitsScreen(text: string): boolean {
  const [width, height] = [textWidth(), process.stdout.rows || USUAL_HEIGHT];
  const rows = text.trimEnd().split('\n', height);
  return rows.reduce((sum, row) => sum + Math.max(1, Math.ceil(columnsOf(row) / width)), 0) < height;
}
