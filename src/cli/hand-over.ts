// Runs a command of SpecLedger's in its own program, as if that had been started in our place.
import { createHash } from 'node:crypto';
import { constants } from 'node:os';
import { LedgerError } from '../../merge/error.js';
import { isTerminal } from '../../sync/disk/terminal.js';
import { usageError } from '../text/errors.js';
import { programsNamedSl } from '../text/programs-on-path.js';
import type { ForeignCommand } from './arguments.js';

/** A line for each hand-over that led to this process: a digest of its arguments, and the program that got them. */
const TRAIL = 'SL_HANDED_OVER';
const LONGEST_TRAIL = 8;
const KEYBOARD_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
const SIGNALS: NodeJS.Signals[] = [...KEYBOARD_SIGNALS, 'SIGTERM', 'SIGHUP'];

/** Gives the exit code, or nothing if the command is ours after all. */
export async function handOver({ name, args, isAlsoOurs }: ForeignCommand): Promise<number | undefined> {
  const trail = process.env[TRAIL]?.split('\n').filter(Boolean) ?? [];
  const digest = createHash('sha256').update(JSON.stringify(args)).digest('hex').slice(0, 16);
  // A wrapper that leads back here is tried once. An agent that `sl code` starts has other arguments, so it gets through.
  const next = [...programsNamedSl()].find(({ path, isOurs }) => !isOurs && !trail.includes(`${digest} ${path}`));
  if (next && trail.length < LONGEST_TRAIL) return run(next.path, args, [...trail, `${digest} ${next.path}`]);
  if (isAlsoOurs) return undefined;
  // Claude Code runs it as a hook, and would show a failure after every command.
  if (name === 'session capture') return 0;
  throw usageError(
    `"${name}" is a command of SpecLedger's own program, which is also named sl.`,
    next
      ? `${next.path} keeps leading back here. Put SpecLedger's program before it on the PATH.`
      : 'Install that program anywhere on the PATH, and such commands are handed to it.',
  );
}

async function run(path: string, args: readonly string[], trail: readonly string[]): Promise<number> {
  const { execa } = await import('execa');
  const passOn = (signal: NodeJS.Signals): void => {
    // A terminal sends these to both of us, and many programs take a second Ctrl-C as "quit now".
    if (!(KEYBOARD_SIGNALS.includes(signal) && isTerminal(0))) child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, passOn);
  const child = execa(path, args, {
    stdio: 'inherit',
    env: { [TRAIL]: trail.join('\n') },
    reject: false,
    cleanup: false,
    forceKillAfterDelay: false,
  });
  const { exitCode, signal: endedBy, code } = await child;
  for (const signal of SIGNALS) process.off(signal, passOn);
  if (exitCode !== undefined) return exitCode;
  if (endedBy === undefined)
    throw new LedgerError('FILE_ERROR', `${path} could not be started (${code}).`, 'Install that program again.');
  // Node takes SIGUSR1 as a request for its debugger.
  if (endedBy !== 'SIGUSR1') process.kill(process.pid, endedBy);
  return 128 + constants.signals[endedBy];
}
