// Which operation takes a card to another column, and the question that comes first if the issue is another's.
import type { Card, Stage } from '../../../issues/views/board/types.js';
import { nameKey } from '../../../text/name-key.js';
import { describeClosing } from '../parts/closing.js';
import { confirm } from '../parts/confirm.js';
import { describeHold } from '../parts/holds.js';
import { shownBoard } from './board.js';
import { Cell } from './cell.js';
import { CAN_WRITE } from './client.js';
import { write } from './write.js';

export interface Move {
  label: string;
  key: string;
  to: Stage;
  /** What it means for whoever has the issue. */
  cost?: string;
  run: (card: Card) => Promise<unknown>;
}

const CLAIM: Move = {
  label: 'Claim',
  key: 'c',
  to: 'in_progress',
  run: ({ id, hold }) => write('board.claim', { id, hold }, { done: () => `Claimed ${id}.` }),
};
const TAKE_OVER: Move = { ...CLAIM, label: 'Take over', cost: 'It becomes yours, with a comment that says so.' };
const RENEW: Move = {
  ...CLAIM,
  label: 'Renew',
  run: ({ id }) => write('issues.claim', { id, renew: true }, { done: () => `Renewed your lease on ${id}.` }),
};
const RELEASE: Move = {
  label: 'Release',
  key: 'r',
  to: 'ready',
  cost: 'The claim ends for the whole team, and anyone may take the issue.',
  run: ({ id, hold }) => write('board.release', { id, hold }, { done: () => `Released ${id}.` }),
};
const WITHDRAW: Move = {
  label: 'Withdraw',
  key: 'w',
  to: 'in_progress',
  cost: 'It stays theirs, but leaves review, and won’t close when its code is merged.',
  run: ({ id, hold }) => write('board.withdraw', { id, hold }, { done: () => `Withdrew ${id} from review.` }),
};
const REOPEN: Move = {
  label: 'Reopen',
  key: 'r',
  to: 'ready',
  run: ({ id }) => write('issues.reopen', { ids: [id] }, { done: () => `Reopened ${id}.` }),
};
const CLOSE: Move = {
  label: 'Close',
  key: 'x',
  to: 'done',
  cost: 'It counts as done, and what waits for it can start.',
  run: ({ id, hold }) => write('board.close', { id, hold }, { done: (finished) => describeClosing(id, finished) }),
};

export const MOVE_KEYS = [CLAIM, RELEASE, WITHDRAW, CLOSE].map(({ key }) => key);

/** The issues whose move is under way. A claim waits for the remote. */
export const moving = new Cell<string[]>([]);

export function movesOf(card: Card): Move[] {
  if (!CAN_WRITE) return [];
  if (card.stage === 'done') return [REOPEN];
  return card.has_gate ? claimMovesOf(card) : [...claimMovesOf(card), CLOSE];
}

export async function makeMove(card: Card, move: Move | undefined): Promise<void> {
  const { id } = card;
  if (!move || moving.value.includes(id)) return;
  moving.set([...moving.value, id]);
  if (card.hold === undefined || (await askFirst(card, move))) await move.run(card);
  moving.set(moving.value.filter((other) => other !== id));
}

function claimMovesOf({ stage, claim, hold }: Card): Move[] {
  if (stage === 'in_review') return [WITHDRAW, RELEASE];
  if (claim?.has_ended) return [hold === undefined ? RENEW : TAKE_OVER, RELEASE];
  if (claim) return [RELEASE];
  return hold === undefined ? [CLAIM] : [];
}

function askFirst(card: Card, { label, cost = '' }: Move): Promise<boolean> {
  const isNamesake = nameKey(card.assignee ?? '') === nameKey(shownBoard()?.actor ?? '');
  const text = [describeHold(card), isNamesake && 'That is your name, but another checkout.', cost];
  return confirm({ title: `${label} ${card.id}?`, text: text.filter(Boolean).join(' '), yes: `${label} ${card.id}` });
}
