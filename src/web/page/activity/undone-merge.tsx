import type { VNode } from 'preact';
import type { RevertResult } from '../../../../sync/history/types.js';
import type { BranchReview, UndoneMerge } from '../../../conflicts/review-types.js';
import type { Toast } from '../data/toasts.js';
import { write } from '../data/write.js';
import { useBusy } from '../parts/controls.js';
import { ageOf, counted } from '../parts/format.js';
import { Contents, summaryOf } from './contents.js';

interface Props {
  review: BranchReview;
  undone: UndoneMerge;
  isOffered: boolean;
  onBack: () => void;
}

export function Undone({ review: { name, into }, undone, isOffered, onBack }: Props): VNode {
  const [isBusy, run] = useBusy();
  const contents = { changes: undone.changes, conflicts: [], renamed: [] };

  function done({ conflicts }: RevertResult): Toast {
    const message = `Brought the merge of ${name} back.`;
    if (conflicts.length === 0) return { tone: 'info', message };
    const hint = `${counted(conflicts.length, 'value')} changed since the undo, and stayed. Conflicts has both versions.`;
    return { tone: 'warning', message, hint };
  }

  async function bringBack(): Promise<void> {
    if (await write('history.revert', { revision: undone.commit }, { done, branch: into })) onBack();
  }

  return (
    <>
      <div class="row wrap">
        <p class="grow review-summary">
          <strong>
            Its merge into {into} was undone by {undone.author}, {ageOf(Date.parse(undone.date))}.
          </strong>{' '}
          Nothing is lost: you can bring back its {summaryOf(contents)}. What has been edited since stays.
        </p>
        {isOffered && (
          <button class="primary" aria-disabled={isBusy} onClick={() => run(bringBack)}>
            Bring the merge back
          </button>
        )}
      </div>
      <Contents review={contents} />
    </>
  );
}
