import { join } from 'node:path';
import { LedgerError } from '../../merge/error.js';
import { isReadOnlyError, readText } from '../disk/files.js';
import type { Release } from '../disk/flock.js';
import { acquireLock } from '../disk/lock.js';
import { clearForWriting, clearStaleLock, readRef, removeIfEmptied } from '../git/refs.js';
import { type Deadline, gitFailure, gitOverNetwork, type GitResult, gitText } from '../git/runner.js';
import type { Ledger, Remote } from '../ledger.js';
import { readOnlyError } from '../session.js';

export type PushOutcome =
  | { kind: 'accepted' }
  /** `declined` is the server's own decision; `contended` may pass by itself; `unanswered` may even have worked. */
  | { kind: 'declined' | 'contended' | 'unanswered'; words: string };

const FETCH_FLAGS = [
  '--quiet',
  '--no-tags',
  '--no-prune',
  '--no-recurse-submodules',
  '--no-write-fetch-head',
  '--no-auto-gc',
  '--refmap=',
];
const PUSH_FLAGS = ['--porcelain', '--no-verify', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
// Git's own "infinite" depth would unshallow the code as well.
const WHOLE_HISTORY = '--depth=1000000000';
const NO_SUCH_REF = 2;
const FETCH_ATTEMPTS = 3;
// These come from the wire protocol, which git does not translate.
const CONTENDED = /\[rejected\]|failed to (?:update ref|lock)|cannot lock|incorrect old value|reference already exists/;

/** One clone talks to its remote about the ledger once at a time. Writers do not wait for this lock. */
export async function withTransport<T>(
  ledger: Ledger,
  remote: Remote,
  signal: AbortSignal | undefined,
  work: (transport: Transport) => Promise<T>,
): Promise<T> {
  const deadline = { at: Date.now() + ledger.options.timeoutMs, signal };
  let release: Release;
  try {
    release = await acquireLock(join(ledger.repo.stateDir, 'sync-lock'), ledger.options.timeoutMs);
  } catch (error) {
    throw isReadOnlyError(error) ? readOnlyError(ledger) : error;
  }
  try {
    return await work(new Transport(ledger, remote, deadline));
  } finally {
    release();
  }
}

/** Fetches and pushes the one branch. */
export class Transport {
  #source: string;

  constructor(
    readonly ledger: Ledger,
    readonly remote: Remote,
    readonly deadline: Deadline,
  ) {
    this.#source = remote.name;
  }

  /** The remote's tip, or `undefined` if it has no such branch. */
  async fetch(): Promise<string | undefined> {
    const { repo, ref, gitConfig } = this.ledger;
    const { trackingRef, syncedRef } = this.remote;
    for (const own of [ref, syncedRef]) removeIfEmptied(repo, own);
    for (let attempt = 1; ; attempt++) {
      clearForWriting(repo, trackingRef);
      const deepen = this.#isShallow() ? [WHOLE_HISTORY] : [];
      if (deepen.length > 0) clearStaleLock(join(repo.commonDir, 'shallow.lock'));
      const flags = [...FETCH_FLAGS, ...deepen, ...(gitConfig.isPartialClone ? ['--no-filter'] : [])];
      const fetched = await this.#run(['fetch', ...flags, '--', this.#source, `+${ref}:${trackingRef}`]);
      if (fetched.status === 0) return readRef(repo, trackingRef);
      // A fetch fails alike for every cause, but ls-remote has an exit code for a missing branch.
      const listed =
        fetched.status === null ? fetched : await this.#run(['ls-remote', '--exit-code', '--', this.#source, ref]);
      if (listed.status === NO_SUCH_REF) return undefined;
      if (listed.status !== 0) throw this.unreachable(listed);
      if (attempt === FETCH_ATTEMPTS) throw gitFailure(['fetch'], fetched);
    }
  }

  /** With a separate push URL, the fetch URL may lag or be another repository. Returns whether there was one to turn to. */
  fetchFromPushUrl(): boolean {
    const { repo, gitConfig } = this.ledger;
    const { name } = this.remote;
    if (this.#source !== name || !gitConfig.mayPushElsewhere(name)) return false;
    this.#source = gitText(repo, ['remote', 'get-url', '--push', '--', name]);
    return true;
  }

  /** A lease, which only recovery passes, replaces the remote's tip if it is still that one. */
  async push(commit: string, lease?: { expected: string | undefined }): Promise<PushOutcome> {
    const { repo, ref } = this.ledger;
    const { name, trackingRef } = this.remote;
    clearForWriting(repo, trackingRef);
    const force = lease ? [`--force-with-lease=${ref}:${lease.expected ?? ''}`] : [];
    const result = await this.#run(
      ['push', ...PUSH_FLAGS, ...force, '--', name, `${commit}:${ref}`],
      [`remote.${name}.mirror=false`],
    );
    if (result.status === 0) return { kind: 'accepted' };
    if (result.status === null) throw this.unreachable(result);
    const verdict = /^!\t[^\t]*\t(.*)$/m.exec(result.stdout.toString())?.[1];
    const words = [
      ...result.stderr.split('\n').filter((line) => !/^(?:hint:|error: failed to push)/.test(line)),
      verdict ?? '',
    ]
      .join('\n')
      .trim();
    if (verdict === undefined || verdict.includes('[remote failure]')) return { kind: 'unanswered', words };
    return { kind: CONTENDED.test(verdict) ? 'contended' : 'declined', words };
  }

  unreachable({ status, stderr }: Pick<GitResult, 'status' | 'stderr'>): LedgerError {
    const seconds = this.ledger.options.timeoutMs / 1000;
    const cause = status === null ? `did not answer within ${seconds} s.` : `can't be reached:\n${indent(stderr)}`;
    const hint = `Your changes are saved locally. Run \`sl sync\` when \`git ls-remote ${this.remote.name}\` works${status === null ? ', or raise sync.timeout' : ''}.`;
    return new LedgerError('REMOTE_UNREACHABLE', `The remote ${this.remote.name} ${cause}`, hint);
  }

  refused(words: string): LedgerError {
    const hint =
      'Your changes are saved locally. If only some branch names are allowed, run `sl config set sync.branch NAME`. ' +
      'If only your code branch may be pushed, tracked exports can travel on it: `git add -f` them and commit.';
    return new LedgerError(
      'PUSH_REFUSED',
      `The remote ${this.remote.name} refused the push to ${this.ledger.branch}:\n${indent(words)}`,
      hint,
    );
  }

  #run(args: string[], config?: string[]): Promise<GitResult> {
    return gitOverNetwork(this.ledger.repo, args, this.deadline, config);
  }

  #isShallow(): boolean {
    const { repo, ref } = this.ledger;
    const cuts = readText(join(repo.commonDir, 'shallow'));
    const tips = cuts ? [ref, this.remote.trackingRef].flatMap((name) => readRef(repo, name) ?? []) : [];
    if (tips.length === 0) return false;
    // A first commit that was fetched at a depth stays listed, though it has no parents to fetch.
    const isCut = (root: string): boolean =>
      cuts?.includes(root) === true && /^parent /m.test(gitText(repo, ['cat-file', 'commit', root]));
    return gitText(repo, ['rev-list', '--max-parents=0', ...tips, '--'])
      .split('\n')
      .some(isCut);
  }
}

function indent(text: string): string {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => `  ${line}`)
    .join('\n');
}
