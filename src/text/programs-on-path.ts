// Several programs are named `sl`: this one, SpecLedger's Go program, and others.
import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { hasCode } from '../../merge/error.js';

export interface ProgramOnPath {
  path: string;
  /** This program, or another installation of it. */
  isOurs: boolean;
}

export interface OtherProgram {
  path: string;
  /** Typing `sl` runs it, not this program. */
  comes_first: boolean;
}

const FILE_NAMES = process.platform === 'win32' ? ['sl.exe', 'sl.cmd', 'sl.bat'] : ['sl'];
const LARGEST_SHIM = 16_384;
const OUR_LAUNCHER = /[\\/]cli[\\/]sl\.cjs\b/;

/** Each `sl` in the order of the PATH. It looks no further than it is asked to. */
export function* programsNamedSl(): Generator<ProgramOnPath> {
  for (const folder of new Set((process.env.PATH ?? '').split(delimiter).filter(Boolean))) {
    for (const path of FILE_NAMES.map((name) => resolve(join(folder, name)))) {
      if (isRunnable(path)) yield { path, isOurs: isOurs(path) };
    }
  }
}

export function findOtherProgram(): OtherProgram | undefined {
  const programs = [...programsNamedSl()];
  const other = programs.find((program) => !program.isOurs);
  return other && { path: other.path, comes_first: other === programs[0] };
}

/** What `init` and `doctor` say, since SpecLedger's program has commands of those names too. */
export function describeOtherProgram(other: OtherProgram, command: string): { message: string; hint: string } {
  const order = other.comes_first
    ? 'It comes first on the PATH, so type specledger-sync for this one.'
    : "This one comes first on the PATH, and hands SpecLedger's commands to it.";
  return {
    message: `Another program is named sl: ${other.path}. ${order}`,
    hint: `If you meant SpecLedger's ${command}, run \`${other.path} ${command}\`.`,
  };
}

function isRunnable(path: string): boolean {
  return existsSync(path) && statSync(path).isFile() && isAllowed(path, constants.X_OK);
}

/** npm links to our launcher. pnpm, Yarn and Windows write a short script that names it. */
function isOurs(path: string): boolean {
  if (OUR_LAUNCHER.test(realpathSync(path))) return true;
  const mayBeShim = statSync(path).size <= LARGEST_SHIM && isAllowed(path, constants.R_OK);
  return mayBeShim && OUR_LAUNCHER.test(readFileSync(path, 'latin1'));
}

function isAllowed(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch (error) {
    if (hasCode(error, 'EACCES', 'EPERM')) return false;
    throw error;
  }
}
