// Questions for a person whom an error has stopped. With no terminal, or with --json, the error stands.
import type { Interface } from 'node:readline';
import { isObject, stringsOf, textOf } from '../../../merge/codec/json.js';
import { LedgerError } from '../../../merge/error.js';
import { isTerminal } from '../../../sync/disk/terminal.js';
import type { Cli } from '../cli.js';
import { escapeBlock, escapeLine } from './text.js';
import { wrapOnTerminal } from './wrap.js';

/** Shows a stop with that code, and gives the answer in lower case. */
export async function askAbout(cli: Cli, error: unknown, code: string, question: string): Promise<string> {
  if (!(error instanceof LedgerError) || error.code !== code || !canAsk(cli)) throw error;
  cli.tell(wrapOnTerminal(escapeBlock(error.message), 2));
  const reader = await openReader();
  const answer = await new Promise<string>((resolve) =>
    reader.on('close', () => resolve('')).question(question, resolve),
  );
  reader.close();
  return answer.trim().toLowerCase();
}

/** Returns only if the error asks for a confirmation, and the person gives it. */
export async function askToConfirm(cli: Cli, error: unknown, question = 'Go on?'): Promise<void> {
  if (!/^y(?:es)?$/.test(await askAbout(cli, error, 'CONFIRMATION_NEEDED', `${question} [y/N] `)))
    throw declined(error);
}

/** The stop again, without its list, which the person has just read. */
export function declined(error: unknown): unknown {
  return error instanceof LedgerError ? new LedgerError(error.code, 'Stopped, as you chose.', error.hint) : error;
}

/** Asks for each variable that the error names as having no value. */
export async function askForVariables(cli: Cli, error: unknown): Promise<Record<string, string>> {
  const variables = error instanceof LedgerError ? error.details.variables : undefined;
  if (!Array.isArray(variables) || !canAsk(cli)) throw error;
  const reader = await openReader();
  // Unlike `question`, this keeps the lines of several answers that are pasted at once.
  const typed = reader[Symbol.asyncIterator]();
  const answers = new Map<string, string>();
  try {
    for (const { name, description, choices } of variables.filter(isObject)) {
      const about = [textOf(description), stringsOf(choices).join(' or ')].filter(Boolean).join('; ');
      reader.setPrompt(escapeLine(about ? `${textOf(name)} (${about}): ` : `${textOf(name)}: `));
      reader.prompt();
      const line = await typed.next();
      if (line.done || line.value.trim() === '') throw error;
      answers.set(textOf(name), line.value.trim());
    }
  } finally {
    reader.close();
  }
  return Object.fromEntries(answers);
}

function canAsk(cli: Cli): boolean {
  return !cli.isJson && isTerminal(0) && isTerminal(2);
}

async function openReader(): Promise<Interface> {
  return (await import('node:readline')).createInterface({ input: process.stdin, output: process.stderr });
}
