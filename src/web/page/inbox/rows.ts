import { useRef } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import type { InboxEntry } from '../../../team/types.js';
import { useDraftKeys } from '../data/drafts.js';
import { textOf } from '../parts/format.js';
import { type DraftName, draftsAmong, isReply, keyOfDraft } from '../issue/forms/draft-names.js';
import { CAN_WRITE } from '../data/client.js';

export interface Row extends Omit<InboxEntry, 'issue'> {
  key: string;
  /** Empty for a conflict that is about no issue. */
  id: string;
  title: string;
  /** It is not in the inbox, and is shown only for its draft. */
  isOver?: boolean;
}

/** The entries, and those that a teammate has dealt with while the user was writing a reply. They keep their place. */
export function useRows(entries: readonly InboxEntry[] | undefined, cards: readonly Card[]): Row[] {
  const last = useRef<Row[]>([]);
  const draftKeys = useDraftKeys();
  if (!entries) return [];
  const rows = entries.map(rowOf);
  for (const draft of CAN_WRITE ? draftsAmong(draftKeys).filter(isReply) : []) {
    const key = keyOfDraft(draft);
    if (rows.some((row) => row.key === key)) continue;
    const place = last.current.findIndex((row) => row.key === key);
    const row = last.current[place] ?? bareRow(draft, cards);
    rows.splice(place < 0 ? rows.length : place, 0, { ...row, isOver: true });
  }
  last.current = rows;
  return rows;
}

function rowOf({ issue, ...entry }: InboxEntry): Row {
  const id = issue?.id ?? '';
  return { ...entry, key: keyOf(id, entry), id, title: textOf(issue?.title) };
}

/** A row that takes a text has the key of its draft. */
function keyOf(id: string, { kind, ref, at }: Omit<InboxEntry, 'issue'>): string {
  if (kind === 'question') return keyOfDraft({ kind: 'answer', id, part: ref ?? '' });
  return kind === 'review' ? keyOfDraft({ kind, id }) : `${id} ${ref} ${at}`;
}

function bareRow(draft: DraftName, cards: readonly Card[]): Row {
  const { id = '', part: ref } = draft;
  const kind = draft.kind === 'answer' ? 'question' : 'review';
  const title = cards.find((card) => card.id === id)?.title ?? '';
  return { key: keyOfDraft(draft), kind, id, ref, title, by: null, at: '', text: '' };
}
