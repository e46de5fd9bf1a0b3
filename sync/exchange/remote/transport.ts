import { hasCode, type LedgerError } from '../../../merge/error.js';
import { sleep } from '../../disk/lock.js';
import { noteGrowth, PACK_BYTES } from '../../git/growth.js';
import { FETCH_FLAGS, FETCH_SETTINGS } from '../../git/invocation.js';
import { clearForWriting, locksOfTrackingRef, readRef } from '../../git/refs.js';
import { gitFailure, gitOverNetwork, type GitResult } from '../../git/runner.js';
import { isHistoryCut } from '../../git/shallow.js';
import { mendBeforeFetch } from '../../store/broken-refs.js';
import { MAIN } from '../../store/data-branches.js';
import type { Store, Remote } from '../../store/store.js';
import { addressOf, isUrlRemote, onBranchOf, pushUrls } from './remote-address.js';
import { hostWarning } from './push-warnings.js';
import { unreachableError } from './remote-errors.js';
import { withSyncLock } from '../sync-lock.js';

/** The remote's tip, or `undefined` if it has no such branch. */
export interface Fetched {
  tip: string | undefined;
}

const PUSH_FLAGS = ['--porcelain', '--no-verify', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
// Git's own "infinite" depth would unshallow the code as well.
const WHOLE_HISTORY = '--depth=1000000000';
const NO_SUCH_REF = 2;
const FETCH_ATTEMPTS = 3;
const LOOK_AFTER_TIMEOUT = 5000;

/** Runs `work` under the clone's sync lock. */
export function withTransport<T>(
  store: Store,
  remote: Remote,
  signal: AbortSignal | undefined,
  work: (transport: Transport) => Promise<T>,
): Promise<T> {
  return withSyncLock(store, remote, () => useTransport(store, remote, signal, work));
}

/** The same, for a caller that holds the lock. */
export async function useTransport<T>(
  store: Store,
  remote: Remote,
  signal: AbortSignal | undefined,
  work: (transport: Transport) => Promise<T>,
): Promise<T> {
  try {
    return await work(new Transport(store, remote, signal));
  } catch (error) {
    // Hooks and federation turn this into a warning, which must name the cause too.
    throw hasCode(error, 'GIT_FAILED') ? (await import('../../store/damage.js')).blameDamage(store, error) : error;
  }
}

/** Fetches and pushes the one branch. */
export class Transport {
  #source: string;
  /** What is left of `sync.timeout`. Only waiting for the remote uses it up, and its answers renew it. */
  #timeLeft: number;

  constructor(
    readonly store: Store,
    readonly remote: Remote,
    readonly signal: AbortSignal | undefined,
  ) {
    this.#source = addressOf(remote);
    this.#timeLeft = store.options.timeoutMs;
  }

  /** The same remote, for the main data branch. */
  onMain(): Transport {
    const main = this.store.onDataBranch(MAIN);
    return new Transport(main, onBranchOf(main, this.remote), this.signal);
  }

  /** The remote's tip, or `undefined` if it has no such branch. */
  async fetch(): Promise<string | undefined> {
    const { repo, ref, gitConfig } = this.store;
    const { trackingRef } = this.remote;
    mendBeforeFetch(this.store, this.remote);
    const before = readRef(repo, trackingRef);
    for (let attempt = 1; ; attempt++) {
      clearForWriting(repo, trackingRef);
      const deepen = this.#isShallow() ? [WHOLE_HISTORY] : [];
      const flags = [...FETCH_FLAGS, ...deepen, ...(gitConfig.isPartialClone ? ['--no-filter'] : [])];
      const fetched = await this.#run(
        ['fetch', ...flags, '--', this.#source, `+${ref}:${trackingRef}`],
        FETCH_SETTINGS,
      );
      if (fetched.status === 0) {
        const tip = readRef(repo, trackingRef);
        if (tip !== undefined && tip !== before) noteGrowth(repo, PACK_BYTES, [tip]);
        return tip;
      }
      // A fetch fails alike for every cause, but ls-remote has an exit code for a missing branch.
      const listed =
        fetched.status === null ? fetched : await this.#run(['ls-remote', '--exit-code', '--', this.#source, ref]);
      if (listed.status === NO_SUCH_REF) return undefined;
      if (listed.status !== 0) throw unreachableError(this.store, this.remote, listed);
      if (attempt === FETCH_ATTEMPTS) throw gitFailure(['fetch'], fetched);
    }
  }

  /** With a separate push URL, the fetch URL may lag or be another repository. Returns whether there was one to turn to. */
  fetchFromPushUrl(): boolean {
    const { store, remote } = this;
    if (this.#source !== addressOf(remote) || !store.gitConfig.mayPushElsewhere(remote.name)) return false;
    this.#source = pushUrls(store.repo, remote)[0] ?? this.#source;
    return true;
  }

  /**
   * Returns the words of a rejection, the error of a timeout, or nothing if the remote took the commit.
   * A lease, which only recovery passes, replaces the remote's tip if it is still that one.
   */
  async push(commit: string, lease?: { expected: string | undefined }): Promise<string | LedgerError | undefined> {
    const { repo, ref } = this.store;
    const { name, trackingRef } = this.remote;
    clearForWriting(repo, trackingRef);
    // To git, an empty lease means that the branch must not exist.
    const force = lease ? [`--force-with-lease=${ref}:${lease.expected ?? ''}`] : [];
    const result = await this.#run(
      ['push', ...PUSH_FLAGS, ...force, '--', addressOf(this.remote), `${commit}:${ref}`],
      // The user's push options are meant for code: one may open a merge request. An empty value clears them.
      [...(isUrlRemote(this.remote) ? [] : [`remote.${name}.mirror=false`]), 'push.pushOption='],
    );
    if (result.status === null) {
      this.#timeLeft = Math.min(this.store.options.timeoutMs, LOOK_AFTER_TIMEOUT);
      return unreachableError(this.store, this.remote, result);
    }
    this.#timeLeft = this.store.options.timeoutMs;
    if (result.status === 0) {
      const warning = hostWarning(name, result.stderr);
      if (warning) this.store.notify(warning);
      return undefined;
    }
    const verdict = /^!\t[^\t]*\t(.*)$/m.exec(result.stdout.toString())?.[1] ?? '';
    const said = result.stderr.split('\n').filter((line) => !/^(?:hint:|error: failed to push)/.test(line));
    return [...said, verdict].join('\n').trim();
  }

  wait(milliseconds: number): Promise<void> {
    return sleep(milliseconds, this.signal);
  }

  async #run(args: string[], config?: string[]): Promise<GitResult> {
    const deadline = { at: Date.now() + this.#timeLeft, signal: this.signal };
    const { repo } = this.store;
    const result = await gitOverNetwork(
      repo,
      args,
      deadline,
      config,
      locksOfTrackingRef(repo, this.remote.trackingRef),
    );
    // Success is progress. It also keeps a long take-in during the fetch from being charged to the push.
    this.#timeLeft = result.status === 0 ? this.store.options.timeoutMs : deadline.at - Date.now();
    return result;
  }

  #isShallow(): boolean {
    const { repo, ref } = this.store;
    return isHistoryCut(repo, [ref, this.remote.trackingRef]);
  }
}
