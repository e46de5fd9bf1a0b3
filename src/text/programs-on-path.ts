// Several programs are named `sl`: this one, SpecLedger's Go program, and others.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { unlessDiskRefuses } from '../../sync/disk/files.js';
import { foldersOnPath, isRunnable } from '../../sync/disk/processes.js';

interface ProgramOnPath {
  path: string;
  /** This program, or another installation of it. */
  isOurs: boolean;
}

interface OtherProgram {
  path: string;
  /** Typing `sl` runs it, not this program. */
  comes_first: boolean;
}

const FILE_NAMES = process.platform === 'win32' ? ['sl.exe', 'sl.cmd', 'sl.bat'] : ['sl'];
const LARGEST_SHIM = 16_384;
const OUR_LAUNCHER = /[\\/]cli[\\/]sl\.cjs\b/;

/** Each `sl` in the order of the PATH. It looks no further than it is asked to. */
export function* programsNamedSl(): Generator<ProgramOnPath> {
  for (const folder of new Set(foldersOnPath())) {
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

/** npm links to our launcher. pnpm, Yarn and Windows write a short script that names it. */
function isOurs(path: string): boolean {
  const namesLauncher = (): boolean =>
    OUR_LAUNCHER.test(realpathSync.native(path)) ||
    (statSync(path).size <= LARGEST_SHIM && OUR_LAUNCHER.test(readFileSync(path, 'latin1')));
  // A program may be run by those who may not read it.
  return unlessDiskRefuses(namesLauncher) ?? false;
}
