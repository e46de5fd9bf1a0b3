import { hasCode, LedgerError, messageOf } from '../../../merge/error.js';
import { isAncestor } from '../../git/commits.js';
import { gitText } from '../../git/runner.js';
import { onlyWarn } from '../../store/only-warn.js';
import { commitsBetween } from '../../store/versions/record-history.js';
import type { Contention } from './contention.js';
import { noteOffer } from '../integrate/shared-commits.js';
import { warnOfLargeFiles } from './push-warnings.js';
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
export type PushResult = { outcome: 'accepted'; tip: string } | { outcome: 'lost-race'; tip: string | undefined };

/** The server said no for a reason of its own. */
interface Refused {
  outcome: 'refused';
  words: string;
  hasMoved: boolean;
}

// Long enough for a rival's push to let go of the ref's lock.
const WAIT_BEFORE_SECOND_TRY = 300;
// A busy remote that refuses us looks like one lost race after another, and that must end.
const MOST_LOST_RACES = 100;

/** Hosts word a lost race in many ways, so only a fetch tells it from a refusal. A refusal throws. */
export async function pushCommit(transport: Transport, request: Push): Promise<PushResult> {
  try {
    return await pushAtMostTwice(transport, request);
  } catch (error) {
    if (!hasCode(error, 'REMOTE_UNREACHABLE')) throw error;
    const hint = 'The connection broke during the push, so the remote may have taken it. Run `sl sync` to find out.';
    throw new LedgerError('REMOTE_UNREACHABLE', messageOf(error), hint, { outcome: 'unknown' });
  }
}

/** Waits for as long as the contention calls for, and returns the tip to build on next. */
export async function waitForTurn(
  transport: Transport,
  contention: Contention,
  { onto, tip }: Record<'onto' | 'tip', string | undefined>,
): Promise<string | undefined> {
  const count = (from: string | undefined, to: string | undefined): number =>
    to === undefined || to === from
      ? 0
      : Number(gitText(transport.store.repo, ['rev-list', '--count', ...commitsBetween(from, to), '--']));
  let latest = tip;
  for (const wait of contention.lose(count(onto, tip))) {
    await transport.wait(wait);
    contention.startTurn();
    const fresh = await transport.fetch();
    if (fresh === latest) break;
    contention.see(count(latest, fresh));
    latest = fresh;
  }
  return latest;
}

async function pushAtMostTwice(transport: Transport, request: Push): Promise<PushResult> {
  const { store, remote } = transport;
  noteOffer(store, remote, request.commit);
  let result = await pushAndLook(transport, request);
  if (result.outcome === 'refused' && !result.hasMoved) {
    await transport.wait(WAIT_BEFORE_SECOND_TRY);
    result = await pushAndLook(transport, request);
  }
  if (result.outcome !== 'accepted') noteOffer(store, remote, undefined);
  else onlyWarn(store, 'The push succeeded.', () => warnOfLargeFiles(store, request.commit, request.onto));
  if (result.outcome !== 'refused') return result;
  const refusal = refusedError(store, remote, result.words);
  // A server runs its hooks only on a whole pack. Any other refusal may be of what a damaged clone sent.
  const error = /\bdeclined\b/.test(result.words)
    ? refusal
    : (await import('../../store/damage.js')).blameDamage(store, refusal);
  if (error === refusal) rememberRefusal(store, remote.name, result.words);
  throw error;
}

async function pushAndLook(
  transport: Transport,
  { commit, onto, isForced = false, lostRaces = 0 }: Push,
): Promise<PushResult | Refused> {
  const words = await transport.push(commit, isForced ? { expected: onto } : undefined);
  if (words === undefined) return { outcome: 'accepted', tip: commit };
  transport.fetchFromPushUrl();
  const tip = await transport.fetch();
  // A push that timed out while the remote took others' stood in a queue, and has only lost a race.
  if (tip === onto && words instanceof Error) throw words;
  if (tip === onto) return { outcome: 'refused', words: messageOf(words), hasMoved: false };
  // The push may have been taken, and only its answer lost. HTTP then repeats it, and the repeat is rejected.
  if (tip !== undefined && (isForced ? tip === commit : isAncestor(transport.store.repo, commit, tip)))
    return { outcome: 'accepted', tip };
  return lostRaces < MOST_LOST_RACES
    ? { outcome: 'lost-race', tip }
    : { outcome: 'refused', words: messageOf(words), hasMoved: true };
}
