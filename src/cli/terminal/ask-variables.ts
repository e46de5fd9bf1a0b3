import { isObject, stringsOf, textOf } from '../../../merge/codec/json.js';
import { LedgerError } from '../../../merge/error.js';
import { isTerminal } from '../../../sync/disk/terminal.js';
import type { Cli } from '../cli.js';
import { escapeLine } from './text.js';

/** If the error names variables that have no value and a person is there, asks for each. Otherwise the error stands. */
export async function askForVariables(cli: Cli, error: unknown): Promise<Record<string, string>> {
  const variables = error instanceof LedgerError ? error.details.variables : undefined;
  if (!Array.isArray(variables) || cli.isJson || !isTerminal(0) || !isTerminal(2)) throw error;
  const { createInterface } = await import('node:readline');
  const reader = createInterface({ input: process.stdin, output: process.stderr });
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
