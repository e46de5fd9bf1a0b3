import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import { type Move, movesOf } from '../data/moves.js';
import { Dialog } from '../parts/dialog.js';
import { useMoved } from './follow.js';

/** For a touch screen, where a card can't be dragged. */
export function MoveButton({ card }: { card: Card }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button class="quiet card-move" aria-label={`Move ${card.id}`} onClick={() => setOpen(true)}>
        Move
      </button>
      {isOpen && <MoveMenu card={card} onClose={() => setOpen(false)} />}
    </>
  );
}

function MoveMenu({ card, onClose }: { card: Card; onClose: () => void }): VNode {
  const [, moveAndKeep] = useMoved();
  const choose = (move: Move): void => {
    onClose();
    moveAndKeep(card, move);
  };
  return (
    <Dialog title={`Move ${card.id}`} onClose={onClose}>
      <p>{card.title}</p>
      <div class="actions move-menu">
        {movesOf(card).map((move) => (
          <button onClick={() => choose(move)}>{move.label}</button>
        ))}
        <button class="quiet" onClick={onClose}>
          Cancel
        </button>
      </div>
    </Dialog>
  );
}
