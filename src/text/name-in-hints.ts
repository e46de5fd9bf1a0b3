import { basename } from 'node:path';
import { programsNamedSl } from './programs-on-path.js';

/** The package installs this name too. It is ours on every machine, whereas `sl` may be another program. */
export const LONG_PROGRAM_NAME = 'specledger-sync';

// `sl` where a command starts: in backticks, on a line of its own, in a pipe, or in the help's first line.
const AS_COMMAND = /(?<=`|^ *|\| |&& |[$<]\(|^Usage: )sl(?=[ `])/gm;

let chosen: string | undefined;

/** The name that reaches this program. The PATH is searched once, and only when a text needs the name. */
export function programName(): string {
  chosen ??= wasRunByLongName() || isShadowed() ? LONG_PROGRAM_NAME : 'sl';
  return chosen;
}

/** Puts that name into the commands of a text of our own. Never pass it a title, a comment or other data. */
export function named(text: string): string {
  return text.replace(AS_COMMAND, programName);
}

function wasRunByLongName(): boolean {
  return basename(process.argv[1] ?? '') === LONG_PROGRAM_NAME;
}

function isShadowed(): boolean {
  const [first] = programsNamedSl();
  return first !== undefined && !first.isOurs;
}
