import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import { makeMove, movesOf } from '../data/moves.js';
import { useKeys } from '../parts/keys.js';

/** Moves the focus among the cards, and the focused card among the columns. */
export function useCardKeys(cards: readonly Card[]): void {
  const followed = useRef<string | undefined>(undefined);
  // A card that changes its column is a new element, which would lose the focus.
  useLayoutEffect(() => {
    if (document.activeElement !== document.body) return;
    cardsIn(document)
      .find(({ dataset }) => dataset.id === followed.current)
      ?.focus({ preventScroll: true });
  }, [cards]);
  const act = (key: string) => (): void => {
    const id = focusedCard()?.dataset.id;
    const card = cards.find((other) => other.id === id);
    followed.current = id;
    const move = card && movesOf(card).find((other) => other.key === key);
    if (card) void makeMove(card, move);
  };
  useKeys({
    c: act('c'),
    r: act('r'),
    x: act('x'),
    j: () => stepWithin(1),
    k: () => stepWithin(-1),
    ArrowDown: () => stepWithin(1),
    ArrowUp: () => stepWithin(-1),
    ArrowRight: () => stepAcross(1),
    ArrowLeft: () => stepAcross(-1),
  });
}

/** A column goes on in the next lane. */
function stepWithin(direction: number): void {
  const card = focusedCard();
  const nameOf = (other: Element): string | null | undefined => other.parentElement?.ariaLabel;
  const line = cardsIn(document).filter((other) => !card || nameOf(other) === nameOf(card));
  line[card ? line.indexOf(card) + direction : 0]?.focus();
}

function stepAcross(direction: number): void {
  const card = focusedCard();
  if (!card?.parentElement) {
    stepWithin(1);
    return;
  }
  const columns = Array.from(document.querySelectorAll('.column:has(.card)'));
  const next = columns[columns.indexOf(card.parentElement) + direction];
  const others = next ? cardsIn(next) : [];
  (others[cardsIn(card.parentElement).indexOf(card)] ?? others.at(-1))?.focus();
}

function cardsIn(parent: ParentNode): HTMLElement[] {
  return Array.from(parent.querySelectorAll<HTMLElement>('.card'));
}

function focusedCard(): HTMLElement | null {
  return document.querySelector<HTMLElement>('.card:focus');
}
