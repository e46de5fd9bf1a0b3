// Tells of an issue's drafts at the top of its screen, and shows the text of any that has lost its form.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { IssueDetails } from '../../../issues/views/types.js';
import { fieldNamed } from '../../../model/issue-fields.js';
import { shownBoard } from '../data/board.js';
import { useDraft, useDraftKeys } from '../data/drafts.js';
import { goTo } from '../data/route.js';
import { Banner } from '../parts/states.js';
import { itemNames } from './checklist.js';
import { commentNames } from './comments.js';
import { type DialogKind, DIALOGS } from './forms/dialogs.js';
import { DRAFT_TITLES, type DraftName, draftsAmong, keyOfDraft } from './forms/draft-names.js';
import { confirmDiscard, focusForm, type FormDraft } from './forms/form.js';

interface Props {
  id: string;
  /** None, if the issue is gone. */
  details: IssueDetails | undefined;
  dialog: DialogKind | undefined;
  onOpen: (dialog: DialogKind) => void;
}

export function IssueDrafts({ id, details, dialog, onOpen }: Props): VNode {
  const keys = useDraftKeys();
  // Nobody needs to hear of the text that they are typing.
  const [earlier, setEarlier] = useState(keys);
  if (earlier.some((key) => !keys.includes(key))) setEarlier(earlier.filter((key) => keys.includes(key)));
  const goOn = (name: DraftName): void => {
    if (name.kind in DIALOGS) onOpen(name.kind as DialogKind);
    else if (name.kind === 'review') goTo('inbox');
    else focusForm(keyOfDraft(name));
  };
  return (
    <>
      {draftsAmong(keys).map((name) => {
        const key = keyOfDraft(name);
        const isDialog = name.kind in DIALOGS;
        const isLost = !details || !hasPlace(name, details);
        if (name.id !== id || name.kind === dialog || !(isDialog || isLost || earlier.includes(key))) return null;
        const onGoOn = (isDialog || !isLost) && (() => goOn(name));
        return <DraftNote key={key} draftKey={key} title={DRAFT_TITLES[name.kind]} isLost={isLost} goOn={onGoOn} />;
      })}
    </>
  );
}

function hasPlace({ kind, part = '' }: DraftName, { checklist, comments, open_questions = [] }: IssueDetails): boolean {
  if (kind === 'answer') return open_questions.includes(part);
  if (kind === 'item-edit') return itemNames(checklist).includes(part);
  return kind !== 'comment-edit' || commentNames(comments).includes(part);
}

interface NoteProps {
  draftKey: string;
  title: string;
  isLost: boolean;
  goOn: (() => void) | false;
}

function DraftNote({ draftKey, title, isLost, goOn }: NoteProps): VNode {
  const { value, branch, keep, drop } = useDraft<FormDraft>(draftKey);
  const texts = Object.entries(value?.changes ?? {});
  const type = (field: string, text: string): void =>
    value && keep({ ...value, changes: { ...value.changes, [field]: text } });
  const hints = [
    branch !== shownBoard()?.data_branch && `You began it on the data branch ${branch}.`,
    isLost && 'What it was for is not here any more, but you can copy its text.',
  ];
  const discard = async (): Promise<void> => {
    if (await confirmDiscard(title)) drop();
  };
  return (
    <div class="draft-note" data-draft={isLost ? draftKey : undefined}>
      <Banner tone="warning" message={`You have a draft of ${title}.`} hint={hints.filter(Boolean).join(' ')}>
        <span class="actions">
          {goOn && <button onClick={goOn}>Go on</button>}
          <button onClick={() => void discard()}>Discard</button>
        </span>
      </Banner>
      {isLost &&
        texts.map(([field, text]) => (
          <label class="field">
            <span>{fieldNamed(field)?.label ?? 'What you typed'}</span>
            <textarea
              name={field}
              onInput={({ currentTarget }) => type(field, currentTarget.value)}
              rows={Math.min(text.split('\n').length + 1, 12)}
              value={text}
            />
          </label>
        ))}
    </div>
  );
}
