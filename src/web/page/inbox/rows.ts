import { useRef } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import type { InboxEntry } from '../../../team/types.js';
import { useDraftKeys } from '../data/drafts.js';
import { textOf } from '../parts/format.js';
import { keyOfReply, type Reply, replyOfKey } from './draft-keys.js';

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
  for (const key of draftKeys) {
    const reply = replyOfKey(key);
    if (!reply || rows.some((row) => row.key === key)) continue;
    const place = last.current.findIndex((row) => row.key === key);
    const row = last.current[place] ?? bareRow(key, reply, cards);
    rows.splice(place < 0 ? rows.length : place, 0, { ...row, isOver: true });
  }
  last.current = rows;
  return rows;
}

function rowOf({ issue, ...entry }: InboxEntry): Row {
  const { kind, ref } = entry;
  const id = issue?.id ?? '';
  const key = kind === 'question' || kind === 'review' ? keyOfReply({ kind, id, ref }) : `${id} ${ref} ${entry.at}`;
  return { ...entry, key, id, title: textOf(issue?.title) };
}

function bareRow(key: string, reply: Reply, cards: readonly Card[]): Row {
  return { ...reply, key, title: cards.find(({ id }) => id === reply.id)?.title ?? '', by: null, at: '', text: '' };
}
