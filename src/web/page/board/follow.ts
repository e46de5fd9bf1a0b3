// Moving an issue by key or by touch, on the board and in the list. It stays in view and keeps the focus wherever it
// lands, so the next key can't hit another.
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import { CAN_WRITE } from '../data/client.js';
import { makeMove, type Move, MOVE_KEYS, movesOf, moving } from '../data/moves.js';
import { usePlace } from '../data/place.js';
import { tell } from '../data/toasts.js';
import { STAGE_NAMES } from '../parts/format.js';
import { useKeys } from '../parts/keys.js';

interface Moved {
  /** The screen and its filters. Other filters start afresh. */
  hash: string;
  ids: readonly string[];
}

const NONE: readonly string[] = [];

/** The issues that were moved in this view, which shows them whether or not they still belong in it. */
export function useMoved(): [ids: readonly string[], moveAndKeep: (card: Card, move: Move) => void] {
  const [moved, setMoved] = usePlace<Moved>('moved', { hash: '', ids: NONE });
  const ids = moved.hash === location.hash ? moved.ids : NONE;
  const moveAndKeep = (card: Card, move: Move): void => {
    setMoved({ hash: location.hash, ids: [...ids.filter((id) => id !== card.id), card.id] });
    void makeMove(card, move);
  };
  return [ids, moveAndKeep];
}

/** The keys that move the focused issue. Gives the issue that is about to get the focus, which must be drawn. */
export function useMoveKeys(cards: readonly Card[]): string | undefined {
  const [moved, moveAndKeep] = useMoved();
  const act = (key: string) => (): void => {
    const id = focusedId();
    const card = cards.find((other) => other.id === id);
    if (!card || moving.value.includes(card.id)) return;
    const move = movesOf(card).find((other) => other.key === key);
    if (move) moveAndKeep(card, move);
    else tellMoves(card);
  };
  useKeys(Object.fromEntries(MOVE_KEYS.map((key) => [key, CAN_WRITE && act(key)])));
  return useFollowingFocus(cards, moved);
}

/** The issue whose card or row has the focus. */
export function focusedId(): string | undefined {
  return document.activeElement?.closest('.card-slot, [role=row]')?.querySelector<HTMLElement>('[data-id]')?.dataset.id;
}

export function linksTo(id: string, within = 'main'): HTMLElement[] {
  return Array.from(document.querySelectorAll<HTMLElement>(`${within} a[data-id="${CSS.escape(id)}"]`));
}

/** A card that changes its place is a new element, which would lose the focus. */
function useFollowingFocus(cards: readonly Card[], moved: readonly string[]): string | undefined {
  const earlier = useRef(cards);
  // This runs before the page is drawn anew, and so sees where the focus was.
  const target = useMemo(() => {
    const before = earlier.current;
    earlier.current = cards;
    const hasMoved = (id: string): boolean => moved.includes(id) && placeOf(before, id) !== placeOf(cards, id);
    const id = focusedId() ?? (isFocusFree() ? moved.findLast(hasMoved) : undefined);
    return id === undefined ? undefined : { id, hasMoved: hasMoved(id), isReached: false };
  }, [cards]);
  useLayoutEffect(() => {
    if (!target || target.isReached) return;
    const link = linksTo(target.id).at(-1);
    if (!link) return;
    target.isReached = true;
    if (isFocusFree() || (target.hasMoved && focusedId() === target.id)) link.focus({ preventScroll: true });
    if (target.hasMoved) link.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });
  return target?.id;
}

function placeOf(cards: readonly Card[], id: string): string {
  const card = cards.find((other) => other.id === id);
  return `${card?.stage} ${card?.assignee}`;
}

/** Undo leaves it on a toast, or nowhere. */
function isFocusFree(): boolean {
  return document.activeElement?.matches('body, main, .toasts *') ?? true;
}

function tellMoves(card: Card): void {
  const keys = movesOf(card).map(({ key, label }) => `\`${key}\` to ${label.toLowerCase()}`);
  const whose = card.hold === undefined ? '' : `, and is ${card.assignee}’s`;
  const gate = card.has_gate ? ', and only an approval closes it' : '';
  tell({
    tone: 'info',
    message: `That key does nothing here: ${card.id} is under “${STAGE_NAMES[card.stage]}”${whose}${gate}.`,
    hint: keys.length > 0 ? `Press ${keys.join(', or ')} it.` : undefined,
  });
}
