import type { VNode } from 'preact';
import type { Side } from '../../../../merge/types.js';
import type { ConflictReview } from '../../../conflicts/review-types.js';
import { CAN_WRITE } from '../data/client.js';
import { issueLink } from '../data/route.js';
import { tell } from '../data/toasts.js';
import { write } from '../data/write.js';
import { readable } from '../parts/changes.js';
import { useBusy } from '../parts/controls.js';
import { compareLines, type Line, Lines } from '../parts/diff.js';
import { fieldName, textOf } from '../parts/format.js';
import { Person, Time } from '../parts/marks.js';

const SIDES = ['ours', 'theirs'] as const;
const CAUSES = new Map([
  ['value', 'Both changed it.'],
  ['text', 'Both changed the same lines.'],
  ['delete-edit', 'One deleted it while the other edited it.'],
  ['cycle', 'Together, the two links would make a cycle.'],
  ['duplicate', 'One file held it twice.'],
  ['unique', 'Two rows share a value that must be unique.'],
  ['snapshot', 'A copy of the file disagreed with the ledger.'],
  ['broken-line', 'Its line was broken on the branch.'],
]);

export function ConflictView({ review: { conflict, title, value, isEdited } }: { review: ConflictReview }): VNode {
  const { id, table, record_id: recordId, field, kind, kept } = conflict;
  const [isBusy, run] = useBusy();
  const shown = (version: unknown): string => readable(textOf(field), version);
  const lines = compareLines(shown(conflict.ours), shown(conflict.theirs));
  const canChoose = kind !== 'broken-line' && table !== 'file';
  const name = textOf(recordId ?? conflict.file);

  // A later edit is replaced only if the user was shown that there is one.
  const settle = (choice: Side | 'keep'): Promise<unknown> =>
    write('conflicts.resolve', { ids: [id], choice, force: isEdited });
  const button = (choice: Side | 'keep', label: string): VNode | false =>
    CAN_WRITE && (
      <button
        aria-disabled={isBusy}
        onClick={() => run(async () => (await settle(choice)) && tell({ tone: 'info', message: `Settled ${name}.` }))}
      >
        {label}
      </button>
    );

  return (
    <section class="panel padded">
      <div class="row wrap">
        <span class="id">{name}</span>
        <h2 class="grow">{table === 'issues' && title ? <a href={issueLink(name)}>{title}</a> : title || name}</h2>
        <Time value={textOf(conflict.created_at)} />
      </div>
      <p class="row wrap muted">
        <span class="tag">{field ? fieldName(textOf(field)) : 'whole record'}</span>
        {CAUSES.get(kind)} {kept === null && 'The clone that made it publishes nothing until someone decides.'}
      </p>
      <div class="sides">
        {SIDES.map((side) => {
          const author = textOf(conflict[`${side}_by`]) || side;
          return (
            <div class="side" role="group" aria-label={`Version of ${author}`}>
              <p class="row">
                <Person name={author} />
                {kept === side && !isEdited && kind !== 'unique' && (
                  <span class="tag" data-change="added">
                    stands now
                  </span>
                )}
              </p>
              <Version
                lines={lines.filter((line) => line.kind !== (side === 'ours' ? 'added' : 'removed'))}
                isRecord={!field}
              />
              {canChoose && button(side, isEdited ? 'Go back to this' : 'Keep this')}
            </div>
          );
        })}
      </div>
      {(isEdited || !canChoose) && (
        <div class="side">
          <h3>{isEdited ? 'Edited since. It is now:' : 'It is now:'}</h3>
          <Version lines={compareLines(shown(value), shown(value))} isRecord={!field} />
          {button('keep', 'Keep it as it is')}
        </div>
      )}
    </section>
  );
}

function Version({ lines, isRecord }: { lines: Line[]; isRecord: boolean }): VNode {
  return lines.length > 0 ? <Lines lines={lines} /> : <p class="muted grow">{isRecord ? 'Deleted' : 'Empty'}</p>;
}
