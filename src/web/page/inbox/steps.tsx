// The next step for each kind of item. The inbox is main's, so each write goes there.
import type { VNode } from 'preact';
import { useDraft } from '../data/drafts.js';
import { write } from '../data/write.js';
import { describeClosing } from '../parts/closing.js';
import { useBusy } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { AnswerForm } from './answer.js';
import { ReplyForm } from './reply-form.js';
import type { Row } from './rows.js';

interface Props {
  row: Row;
}

const onMain = true;

export function Answer({ row }: Props): VNode {
  return <AnswerForm id={row.id} question={row.ref ?? ''} isOver={row.isOver} />;
}

/** What has left review can't be sent back, but the text can still be a comment. */
export function Decide({ row }: Props): VNode {
  const { id, by, isOver } = row;
  const done = (): string => (isOver ? `Commented on ${id}.` : `Sent ${id} back${by === null ? '' : ` to ${by}`}.`);
  const close = (): Promise<unknown> =>
    write('inbox.close', { id }, { onMain, done: (result) => describeClosing(id, result) });
  return (
    <ReplyForm
      name={{ kind: 'review', id }}
      isOver={isOver}
      label="What must change"
      verb={isOver ? 'Comment' : 'Send back'}
      send={(text, options) =>
        write(isOver ? 'issues.comment' : 'inbox.sendBack', { id, text }, { ...options, onMain, done })
      }
    >
      <Action label="Close issue" title="Merging the code closes it too" act={close} />
    </ReplyForm>
  );
}

export function Approve({ row: { id } }: Props): VNode {
  return (
    <Action label="Approve" act={() => write('inbox.approve', { id }, { onMain, done: () => `Approved ${id}.` })} />
  );
}

export function Free({ row: { id, by } }: Props): VNode {
  const done = (): string => `Freed ${id} from ${by}.`;
  return <Action label="Free it" act={() => write('inbox.free', { id }, { onMain, done })} />;
}

export function MoveDate({ row: { id } }: Props): VNode {
  const draft = useDraft<string>(`due ${id}`);
  const [isBusy, run] = useBusy();
  const setDue = (due: string): void => {
    const done = (): string => (due === '' ? `${id} has no due date.` : `${id} is due ${due}.`);
    run(async () => (await write('inbox.setDue', { id, due }, { onMain, done })) && draft.drop());
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (draft.value) setDue(draft.value);
  };
  return (
    <form class="actions wrap inbox-step" onSubmit={onSubmit}>
      <input
        required
        type="date"
        aria-label="New due date"
        defaultValue={draft.value}
        onInput={(event) => draft.keep(event.currentTarget.value)}
      />
      <button aria-disabled={isBusy}>Move date</button>
      <button type="button" class="quiet" aria-disabled={isBusy} onClick={() => setDue('')}>
        No date
      </button>
    </form>
  );
}

export function ClearOne({ row }: Props): VNode {
  return <Clear rows={[row]} />;
}

export function Clear({ rows }: { rows: readonly Row[] }): VNode {
  const only = rows.map(({ id, ref = '' }) => ({ issue: id, comment: ref }));
  const done = (count: number): string => `Cleared ${counted(count, rows[0]?.kind ?? 'message')}.`;
  const label = rows.length > 1 ? `Clear these ${rows.length}` : 'Clear';
  return <Action label={label} act={() => write('inbox.clear', { only }, { onMain, done })} />;
}

function Action({ label, title, act }: { label: string; title?: string; act: () => Promise<unknown> }): VNode {
  const [isBusy, run] = useBusy();
  return (
    <button type="button" class="inbox-step" title={title} aria-disabled={isBusy} onClick={() => run(act)}>
      {label}
    </button>
  );
}
