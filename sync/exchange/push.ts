import { hasCode, LedgerError, messageOf } from '../../merge/error.js';
import { isAncestor } from '../git/commits.js';
import { rememberRefusal } from './refusal.js';
import { refusedError } from './remote-errors.js';
import type { Transport } from './transport.js';

export interface Push {
  commit: string;
  /** The remote's tip that the commit was made for. */
  onto: string | undefined;
  /** Replaces that tip. Only recovery does this. */
  isForced?: boolean;
  /** How many races this sync has lost so far. */
  lostRaces?: number;
}

/** Either the remote has our commit, or someone else was faster. `tip` is where the remote is now. */
export type PushResult = { isAccepted: true; tip: string } | { isAccepted: false; tip: string | undefined };

const FIRST_WAIT = 40;
const LONGEST_WAIT = 3000;
// Long enough for a rival's push to let go of the ref's lock.
const WAIT_BEFORE_SECOND_TRY = 300;
// A busy remote that refuses us looks like one lost race after another, and that must end.
const MOST_LOST_RACES = 100;

/** Hosts word a lost race in many ways, so only a fetch tells it from a refusal. A refusal throws. */
export async function push(transport: Transport, request: Push): Promise<PushResult> {
  try {
    return await pushAndLook(transport, request);
  } catch (error) {
    if (!hasCode(error, 'REMOTE_UNREACHABLE')) throw error;
    const hint = 'The connection broke during the push, so the remote may have taken it. Run `sl sync` to find out.';
    throw new LedgerError('REMOTE_UNREACHABLE', messageOf(error), hint, { outcome: 'unknown' });
  }
}

async function pushAndLook(
  transport: Transport,
  { commit, onto, isForced = false, lostRaces = 0 }: Push,
): Promise<PushResult> {
  const { store, remote } = transport;
  for (let isSecondTry = false; ; isSecondTry = true) {
    const rejection = await transport.push(commit, isForced ? { expected: onto } : undefined);
    if (rejection === undefined) return { isAccepted: true, tip: commit };
    // The wait comes before the fetch, so that the next push builds on a fresh tip.
    await transport.wait(Math.random() * Math.min(LONGEST_WAIT, FIRST_WAIT * 2 ** lostRaces));
    transport.fetchFromPushUrl();
    const tip = await transport.fetch();
    const hasMoved = tip !== onto;
    // The push may have been taken, and only its answer lost. HTTP then repeats it, and the repeat is rejected.
    if (hasMoved && tip !== undefined && (isForced ? tip === commit : isAncestor(store.repo, commit, tip)))
      return { isAccepted: true, tip };
    if (hasMoved && lostRaces < MOST_LOST_RACES) return { isAccepted: false, tip };
    if (hasMoved || isSecondTry) {
      rememberRefusal(store, remote.name, rejection);
      throw refusedError(store, remote, rejection);
    }
    await transport.wait(WAIT_BEFORE_SECOND_TRY);
  }
}
