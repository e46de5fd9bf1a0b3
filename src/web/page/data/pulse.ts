// Whether the server is alive. Its main thread answers this at once, while a read may wait long for a lock.
import type { Problem, Pulse, Reply } from '../../protocol.js';
import { Cell } from './cell.js';
import { OFFLINE, post } from './client.js';

const PATIENCE_MS = 2000;
/** One miss may be the tab's own: it was busy, or the machine slept. */
const MOST_MISSES = 2;

const SILENT: Problem = {
  ...OFFLINE,
  hint: 'If `sl web` was suspended, resume it with `fg`. The page then goes on by itself.',
};

export const pulse = new Cell<Pulse | undefined>(undefined);
/** The server takes connections, and says nothing. */
export const silence = new Cell<Problem | undefined>(undefined);

let misses = 0;

export async function takePulse(): Promise<void> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  // Requests without credentials have their own connections, so this never queues behind six slow reads.
  const reply = await post<Pulse>('pulse', {}, { signal, credentials: 'omit' });
  misses = 'error' in reply && signal.aborted ? misses + 1 : 0;
  // A server that is gone fails every read too, which tells of it.
  silence.set(misses >= MOST_MISSES ? SILENT : undefined);
  if ('value' in reply) keep(reply.value);
}

/** For every tab, since it is the server that syncs. */
export async function syncEvery(seconds: number | null): Promise<Reply<Pulse>> {
  const reply = await post<Pulse>('sync-interval', { seconds });
  if ('value' in reply) keep(reply.value);
  return reply;
}

function keep(value: Pulse): void {
  if (JSON.stringify(value) !== JSON.stringify(pulse.value)) pulse.set(value);
}
