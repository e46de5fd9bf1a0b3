import { LedgerError } from '../../../merge/error.js';
import { isTerminal } from '../../../sync/disk/terminal.js';
import type { Cli } from '../cli.js';
import { escapeBlock } from './text.js';
import { wrapOnTerminal } from './wrap.js';

/** If the error is a stop that a person may lift and one is there, asks them. Otherwise the error stands. */
export async function askAbout(cli: Cli, error: unknown, code: string, question: string): Promise<string> {
  if (!(error instanceof LedgerError) || error.code !== code || cli.isJson || !isTerminal(0) || !isTerminal(2))
    throw error;
  cli.tell(wrapOnTerminal(escapeBlock(error.message), 2));
  const { createInterface } = await import('node:readline');
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string>((resolve) =>
    reader.on('close', () => resolve('')).question(question, resolve),
  );
  reader.close();
  return answer.trim().toLowerCase();
}

/** The stop again, without its list, which the person has just read. */
export function declined(error: unknown): unknown {
  return error instanceof LedgerError ? new LedgerError(error.code, 'Stopped, as you chose.', error.hint) : error;
}
