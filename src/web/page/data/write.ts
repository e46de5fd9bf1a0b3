// Every change goes through here, so each is told, can be undone, and goes to the data branch that the user meant.
import type { UndoResult } from '../../../../sync/history/types.js';
import type { WriteName } from '../../../../sync/store/store.js';
import type { InputOf, ResultOf } from '../../../api/call.js';
import type { PageWrite, Problem, Reply, Target } from '../../protocol.js';
import { choose } from '../parts/confirm.js';
import { counted } from '../parts/format.js';
import { shownBoard } from './board.js';
import { ask } from './client.js';
import { refresh } from './live.js';
import { dismiss, tell, type Toast } from './toasts.js';

export interface WriteOptions<Result> {
  /** What to tell the user. Without it, only a write that made a commit is told. */
  done?: (result: Result) => string | Toast;
  /** Default: a toast. */
  onProblem?: (problem: Problem) => void;
  /** The data branch on which the form began. Default: the one that is shown. */
  branch?: string | undefined;
  /** For what belongs on main, whichever data branch the checkout is on. */
  onMain?: boolean;
}

const MAIN = 'main';
export const SLOW_MS = 2000;
/** After any other failure of an undo, such as a remote that is down, another try may work. */
const FINAL_REFUSALS = new Set(['NOT_FOUND', 'RULE_BROKEN']);

/** The toasts of this page's changes that are not undone, oldest first. */
let undoable: Toast[] = [];

/** Gives `undefined` if nothing was done: after a failure, or if the user said no. */
export async function write<Name extends PageWrite>(
  name: Name,
  input: InputOf<Name>,
  { done, onProblem = tellProblem, branch = shownBoard()?.data_branch, onMain }: WriteOptions<ResultOf<Name>> = {},
): Promise<ResultOf<Name> | undefined> {
  const sent = send(name, input, onMain ? { onMain } : { expectedBranch: branch });
  // A caller that shows its own failures shows its own waiting too.
  const reply = await (onProblem === tellProblem ? tellingIfSlow(sent) : sent);
  if (!reply) return undefined;
  if ('error' in reply) {
    onProblem(reply.error);
    return undefined;
  }
  const { value, writes = [] } = reply;
  const told = done?.(value) ?? (writes.length > 0 ? 'Saved.' : undefined);
  const toast: Toast | undefined = typeof told === 'string' ? { tone: 'info', message: told } : told;
  if (toast) tell(writes.length > 0 ? withUndo(toast, writes) : toast);
  return value;
}

export function undoLast(): void {
  const last = undoable.at(-1);
  if (last) last.undo?.();
  else tell({ tone: 'info', message: 'This page has no change left to undo.', hint: '`sl undo` goes further back.' });
}

async function send<Name extends PageWrite>(
  name: Name,
  input: InputOf<Name>,
  target: Target,
): Promise<Reply<ResultOf<Name>> | undefined> {
  const reply = await ask(name, input, target);
  for (const { level, message, hint } of reply.notices) tell({ tone: level, message, hint });
  await refresh();
  const present = 'error' in reply && reply.error.details?.switched_to;
  if (typeof present !== 'string') return reply;
  const chosen = await askWhere(target.expectedBranch ?? MAIN, present);
  return chosen && send(name, input, chosen);
}

/** A write may wait a minute for a lock. */
async function tellingIfSlow<Value>(work: Promise<Value>): Promise<Value> {
  const hint = 'Another program may be writing, or the remote may be slow.';
  const toast: Toast = { tone: 'warning', message: 'Still saving…', hint };
  const timer = setTimeout(() => document.querySelector('dialog[open]') ?? tell(toast), SLOW_MS);
  const value = await work;
  clearTimeout(timer);
  dismiss(toast);
  return value;
}

function askWhere(earlier: string, present: string): Promise<Target | undefined> {
  const onPresent: [string, Target] = [`Save on ${present}`, { expectedBranch: present }];
  return choose<Target>({
    title: `The checkout has switched to the data branch ${present}`,
    text: `You began this on ${earlier}. ${present === MAIN ? 'What you save on main goes to the whole team.' : notShared(present)}`,
    choices: earlier === MAIN ? [onPresent, ['Save on main', { onMain: true }]] : [onPresent],
  });
}

function notShared(branch: string): string {
  return `The team does not get what is on ${branch} until that is merged.`;
}

function withUndo(told: Toast, writes: readonly WriteName[]): Toast {
  const branch = writes.at(-1)?.branch ?? MAIN;
  const isElsewhere = branch !== MAIN || shownBoard()?.data_branch !== MAIN;
  const place = branch === MAIN ? 'It went to main.' : notShared(branch);
  const toast: Toast = {
    ...told,
    hint: [told.hint, isElsewhere && place].filter(Boolean).join(' '),
    undo: () => void takeBack(toast, writes),
  };
  undoable.push(toast);
  return toast;
}

/** By the writes' ids, since the checkout's last write may be an agent's or another tab's. */
async function takeBack(toast: Toast, writes: readonly WriteName[]): Promise<void> {
  if (!undoable.includes(toast)) return;
  undoable = undoable.filter((other) => other !== toast);
  dismiss(toast);
  const reply = await send('history.undo', { writes: writes.map(({ id }) => id) }, {});
  if (!reply) return;
  if ('value' in reply) tell(describeUndo(reply.value));
  else if (FINAL_REFUSALS.has(reply.error.code)) tellProblem(reply.error);
  else tell(withUndo({ tone: 'error', ...reply.error }, writes));
}

function describeUndo({ subject, superseded, conflicts }: UndoResult): Toast {
  if (conflicts.length === 0 && !superseded) return { tone: 'info', message: `Undid: ${subject}` };
  const kept = `${counted(conflicts.length, 'value')} changed again since, and stayed. Conflicts has both versions.`;
  const message = `${superseded ? 'Nothing was left to undo of' : 'Partly undid'}: ${subject}`;
  return { tone: 'warning', message, hint: conflicts.length > 0 ? kept : undefined };
}

function tellProblem(problem: Problem): void {
  tell({ tone: 'error', ...problem });
}
