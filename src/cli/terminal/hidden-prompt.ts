import { createInterface } from 'node:readline';
import { write } from './write.js';

// The lines of a paste come at once. Any that were left unread would go to the shell, and into its history.
const PASTE_PAUSE = 300;

/** Reads from the terminal without showing what is typed. */
export async function askHidden(question: string): Promise<string> {
  const reader = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  write(2, question);
  const typed: string[] = [];
  let timer: NodeJS.Timeout | undefined;
  reader.on('line', (line) => {
    typed.push(line);
    clearTimeout(timer);
    // A paste that ends in the middle of a line waits for Enter.
    timer = setTimeout(() => reader.line === '' && reader.close(), PASTE_PAUSE);
  });
  reader.on('SIGINT', () => {
    process.stdin.setRawMode(false);
    process.kill(process.pid, 'SIGINT');
  });
  await new Promise((resolve) => reader.on('close', resolve));
  write(2, '\n');
  return [...typed, reader.line].join('\n');
}
