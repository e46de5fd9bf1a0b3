// What merging a data branch would do. It never changes under the reader's eyes: a newer state is only announced.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { BranchReview } from '../../../conflicts/review-types.js';
import type { BranchMerge } from '../../../project/branches/types.js';
import type { Problem, Reply } from '../../protocol.js';
import { ask, CAN_WRITE } from '../data/client.js';
import { useRead } from '../data/live.js';
import { goTo, linkTo, route } from '../data/route.js';
import type { Toast } from '../data/toasts.js';
import { write } from '../data/write.js';
import { useBusy } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { Banner, Empty } from '../parts/states.js';
import { askRemote } from './ask-remote.js';
import { Contents, summaryOf } from './contents.js';
import { Undone } from './undone-merge.js';

export function Review({ name }: { name: string }): VNode {
  const [reply, setReply] = useState<Reply<BranchReview>>();
  const show = (next: Reply<BranchReview>): void => setReply((shown) => (shown && 'value' in shown ? shown : next));
  const load = (): void => {
    setReply(undefined);
    void askRemote('branches.review', { name }).then(show);
  };
  useEffect(load, []);
  return (
    <div class="narrow stack review">
      <a class="muted review-link" href={linkTo('activity')}>
        Activity and all data branches
      </a>
      <h1>Review of {name}</h1>
      {!reply && (
        <div class="loading stack" role="status">
          Fetching {name}…
          <button class="more" onClick={() => void ask('branches.review', { name, offline: true }).then(show)}>
            Show what was last fetched
          </button>
        </div>
      )}
      {reply?.notices.map(({ level, message, hint }) => (
        <Banner tone={level} message={message} hint={hint} />
      ))}
      {reply && 'error' in reply && <Banner tone="error" {...reply.error} />}
      {reply && 'value' in reply && <Decision review={reply.value} onReload={load} />}
    </div>
  );
}

function Decision({ review, onReload }: { review: BranchReview; onReload: () => void }): VNode {
  const { name, into, changes, conflicts, digest, undone } = review;
  const latest = useRead('branches.review', { name, offline: true }).value;
  const [problem, setProblem] = useState<Problem>();
  const [isBusy, run] = useBusy();
  const isRefused = problem?.code === 'CONFIRMATION_NEEDED';
  const hasChanged = latest !== undefined && (latest.digest !== digest || latest.undone?.commit !== undone?.commit);
  const isOutdated = isRefused || (!isBusy && !problem && hasChanged);

  async function merge(): Promise<void> {
    const options = { done: describeMerge, onProblem: setProblem, branch: into };
    const merged = await write('branches.mergeReviewed', { name, reviewed: digest }, options);
    if (merged) leave();
  }

  function leave(): void {
    if (route.value.params.get('branch') === name) goTo('activity');
  }

  const isOffered = CAN_WRITE && !isOutdated;
  const isEmpty = changes.length + conflicts.length === 0;
  return (
    <>
      {isOutdated && (
        <Banner tone="warning" message={problem?.message ?? `Merging ${name} would no longer do what is shown here.`}>
          <button onClick={onReload}>Review it again</button>
        </Banner>
      )}
      {problem && !isRefused && <Banner tone="error" {...problem} />}
      {undone && <Undone review={review} undone={undone} isOffered={isOffered} onBack={isEmpty ? leave : onReload} />}
      {isEmpty && !undone && <Empty title="Nothing to merge" hint={`It would change no record of ${into}.`} />}
      {!isEmpty && (
        <>
          {undone && <h2>Newer on {name} than that merge</h2>}
          <div class="row wrap">
            <p class="grow review-summary">
              Merging {undone ? 'only this' : 'it'} into {into} would bring {summaryOf(review)}.
            </p>
            {isOffered && (
              <button class={undone ? undefined : 'primary'} aria-disabled={isBusy} onClick={() => run(merge)}>
                Merge into {into}
              </button>
            )}
          </div>
          <Contents review={review} />
        </>
      )}
    </>
  );
}

function describeMerge({ name, into, conflicts }: BranchMerge): Toast {
  if (conflicts.length === 0) return { tone: 'info', message: `Merged ${name} into ${into}.` };
  const message = `Merged ${name} into ${into}, with ${counted(conflicts.length, 'conflict')}.`;
  return { tone: 'warning', message, hint: 'Conflicts has the values that lost.' };
}
