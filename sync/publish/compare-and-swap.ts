import { randomUUID } from 'node:crypto';
import { hasCode, LedgerError, messageOf } from '../../merge/error.js';
import { isAncestor } from '../git/commits.js';
import type { Ledger, Written } from '../ledger.js';
import { commitMessage, writeCommits } from '../store/commit-writer.js';
import { Draft } from '../store/draft.js';
import { backOff, refuseToRetry, SyncRun } from './sync.js';
import { type Transport, withTransport } from './transport.js';

/**
 * Makes a write that stands only if the remote takes it on the very state that it was decided on.
 * The commit is on no local branch until then, so one that loses leaves no trace.
 */
export async function writeThroughRemote<T>(ledger: Ledger, change: (draft: Draft) => Written<T>): Promise<T> {
  const remote = ledger.checkedRemote();
  if (!remote) return ledger.write(change);
  return withTransport(ledger, remote, undefined, async (transport) => {
    for (let attempt = 0, stalls = 0; ; attempt++) {
      const parent = await catchUp(transport);
      const draft = new Draft(ledger.treeAt(parent));
      const { subject, value } = change(draft);
      // Without this, two racers with one name could make the very same commit, and both would win.
      const message = commitMessage(subject, `Attempt: ${randomUUID()}`);
      const { commit = '' } = writeCommits(ledger, { commit: parent, tree: draft.base }, [
        { tree: draft.toTree(), message },
      ]);
      const { tip, failure } = await pushAndConfirm(transport, commit);
      if (!failure) {
        await takeOwnCommit(transport);
        return value;
      }
      if (failure.kind === 'declined') throw transport.refused(failure.words);
      if (tip === parent) refuseToRetry(transport, failure, ++stalls);
      await backOff(attempt);
    }
  });
}

async function catchUp(transport: Transport): Promise<string | undefined> {
  const run = new SyncRun(transport.ledger, {});
  await run.exchange(transport);
  return run.report.value.commit ?? undefined;
}

async function pushAndConfirm(transport: Transport, commit: string) {
  try {
    const outcome = await transport.push(commit);
    if (outcome.kind === 'accepted') return {};
    if (outcome.kind === 'declined') return { failure: outcome };
    // HTTP repeats a push whose answer was lost, and the repeat then looks like a lost race.
    const tip = await transport.fetch();
    return tip !== undefined && isAncestor(transport.ledger.repo, commit, tip) ? {} : { failure: outcome, tip };
  } catch (error) {
    if (!hasCode(error, 'REMOTE_UNREACHABLE')) throw error;
    const hint = 'The connection broke during the push, so the remote may have taken it. Run `sl sync`, then look.';
    throw new LedgerError('REMOTE_UNREACHABLE', messageOf(error), hint, { outcome: 'unknown' });
  }
}

/** The write has won by now, so trouble in fetching it back must not look like a loss. */
async function takeOwnCommit(transport: Transport): Promise<void> {
  try {
    await catchUp(transport);
  } catch (error) {
    if (!(error instanceof LedgerError)) throw error;
    transport.ledger.notify({
      level: 'warning',
      message: `The remote has the change, but this clone is behind: ${error.message}`,
      hint: 'Run `sl sync`.',
    });
  }
}
