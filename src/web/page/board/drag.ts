import type { Card } from '../../../issues/views/board/types.js';
import { Cell } from '../data/cell.js';

/** The card as it was when the drag began, which is what the user decided on. */
export const dragged = new Cell<Card | undefined>(undefined);

/** Firefox starts no drag without data, and would open a link or a text that is dropped outside a column. */
export function startDrag({ dataTransfer }: DragEvent, card: Card): void {
  if (dataTransfer) {
    dataTransfer.clearData();
    dataTransfer.setData('application/x-specledger-issue', card.id);
    dataTransfer.effectAllowed = 'move';
  }
  dragged.set(card);
  addEventListener('drop', ignoreDrop);
  // A card that a teammate moves meanwhile is gone, and hears of no end. The pointer is silent during a drag.
  addEventListener('pointerdown', endDrag);
}

export function endDrag(): void {
  removeEventListener('drop', ignoreDrop);
  removeEventListener('pointerdown', endDrag);
  dragged.set(undefined);
}

function ignoreDrop(event: DragEvent): void {
  event.preventDefault();
  endDrag();
}
