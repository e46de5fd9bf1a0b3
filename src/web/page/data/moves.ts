// Which operation takes a card to another column.
import type { Card, Stage } from '../../../issues/views/board/types.js';
import { Cell } from './cell.js';
import { CAN_WRITE } from './client.js';
import { tell, write } from './write.js';

export interface Move {
  label: string;
  key: string;
  to: Stage;
  /** Gives what to tell the user, unless it failed. */
  run: (id: string) => Promise<string | undefined>;
}

const CLAIM: Move = {
  label: 'Claim',
  key: 'c',
  to: 'in_progress',
  run: async (id) => (await write('issues.claim', { id })) && `Claimed ${id}.`,
};
const RELEASE: Move = {
  label: 'Release',
  key: 'r',
  to: 'ready',
  run: async (id) => (await write('issues.release', { ids: [id] })) && `Released ${id}.`,
};
const REOPEN: Move = {
  label: 'Reopen',
  key: 'r',
  to: 'ready',
  run: async (id) => (await write('issues.reopen', { ids: [id] })) && `Reopened ${id}.`,
};
const CLOSE: Move = {
  label: 'Close',
  key: 'x',
  to: 'done',
  async run(id) {
    const ready = (await write('issues.finish', { ids: [id] }))?.ready.map((issue) => issue.id);
    return ready && `Closed ${id}.${ready.length > 0 ? ` Now ready: ${ready.join(', ')}.` : ''}`;
  },
};

/** The issues whose move is under way. A claim waits for the remote. */
export const moving = new Cell<string[]>([]);

export function movesOf({ stage }: Card): Move[] {
  if (!CAN_WRITE) return [];
  if (stage === 'done') return [REOPEN];
  return [stage === 'in_progress' ? RELEASE : CLAIM, CLOSE];
}

export async function makeMove({ id }: Card, move: Move | undefined): Promise<void> {
  if (!move || moving.value.includes(id)) return;
  moving.set([...moving.value, id]);
  const message = await move.run(id);
  moving.set(moving.value.filter((other) => other !== id));
  if (message) tell({ tone: 'info', message });
}
