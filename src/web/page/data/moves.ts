// Which operation takes a card to another column.
import type { Card, Stage } from '../../../issues/views/board/types.js';
import { Cell } from './cell.js';
import { CAN_WRITE } from './client.js';
import { write } from './write.js';

export interface Move {
  label: string;
  key: string;
  to: Stage;
  run: (id: string) => Promise<unknown>;
}

const CLAIM: Move = {
  label: 'Claim',
  key: 'c',
  to: 'in_progress',
  run: (id) => write('issues.claim', { id }, { done: () => `Claimed ${id}.` }),
};
const RELEASE: Move = {
  label: 'Release',
  key: 'r',
  to: 'ready',
  run: (id) => write('issues.release', { ids: [id] }, { done: () => `Released ${id}.` }),
};
const REOPEN: Move = {
  label: 'Reopen',
  key: 'r',
  to: 'ready',
  run: (id) => write('issues.reopen', { ids: [id] }, { done: () => `Reopened ${id}.` }),
};
const CLOSE: Move = {
  label: 'Close',
  key: 'x',
  to: 'done',
  run: (id) =>
    write(
      'issues.finish',
      { ids: [id] },
      {
        done: ({ ready }) =>
          `Closed ${id}.${ready.length > 0 ? ` Now ready: ${ready.map((issue) => issue.id).join(', ')}.` : ''}`,
      },
    ),
};

/** The issues whose move is under way. A claim waits for the remote. */
export const moving = new Cell<string[]>([]);

export function movesOf({ stage }: Card): Move[] {
  if (!CAN_WRITE) return [];
  if (stage === 'done') return [REOPEN];
  return [stage === 'in_progress' || stage === 'in_review' ? RELEASE : CLAIM, CLOSE];
}

export async function makeMove({ id }: Card, move: Move | undefined): Promise<void> {
  if (!move || moving.value.includes(id)) return;
  moving.set([...moving.value, id]);
  await move.run(id);
  moving.set(moving.value.filter((other) => other !== id));
}
