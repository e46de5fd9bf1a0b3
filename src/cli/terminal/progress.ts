import { isTerminal } from '../../../sync/disk/terminal.js';
import { write } from './write.js';

const DELAY_MS = 400;
const CLEAR_LINE = '\r\u001B[2K';

/** Names the current step on a terminal, once the work has taken more than a moment. */
export class Progress {
  readonly #started = Date.now();
  #timer: NodeJS.Timeout | undefined;
  #isShown = false;

  readonly show = (step: string): void => {
    if (!isTerminal(2) || process.env.TERM === 'dumb') return;
    clearTimeout(this.#timer);
    // Drawn once, not animated, so that git's own prompt for a password stays readable.
    const draw = (): void => {
      write(2, `${CLEAR_LINE}${step}… `);
      this.#isShown = true;
    };
    const wait = this.#started + DELAY_MS - Date.now();
    if (wait > 0) this.#timer = setTimeout(draw, wait).unref();
    else draw();
  };

  clear(): void {
    clearTimeout(this.#timer);
    if (this.#isShown) write(2, CLEAR_LINE);
    this.#isShown = false;
  }
}
