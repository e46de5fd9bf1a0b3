// Keeps the page current: it asks for the ledger's version often, and whatever is shown loads again when that changes.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { InputOf, ResultOf } from '../../../api/call.js';
import type { Notice } from '../../../../sync/records/types.js';
import type { PageRead, Problem } from '../../protocol.js';
import { Cell, useCell } from './cell.js';
import { ask, MODE } from './client.js';

const POLL_MS = 300;

const version = new Cell<string | undefined>(undefined);
/** Why the ledger can't be read just now. */
export const outage = new Cell<Problem | undefined>(undefined);
/** What reading has warned of, such as a stop at an export that lost its records. */
export const warnings = new Cell<Notice[]>([]);

export async function watchLedger(): Promise<void> {
  await refresh();
  if (MODE === 'snapshot') return;
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    if (!document.hidden) await refresh();
  }
}

export async function refresh(): Promise<void> {
  const reply = await ask('board.version', {});
  const problem = 'error' in reply ? reply.error : undefined;
  if (problem?.message !== outage.value?.message) outage.set(problem);
  const isNew = ({ level, message }: Notice): boolean =>
    level === 'warning' && !warnings.value.some((known) => known.message === message);
  if (reply.notices.some(isNew)) warnings.set([...warnings.value, ...reply.notices.filter(isNew)]);
  if ('value' in reply) version.set(reply.value);
}

export interface Loaded<Value, Input = unknown> {
  value?: Value;
  /** What the value answers. */
  input?: Input;
  notices?: Notice[];
  error?: Problem;
}

/** Reads, and reads again after each change. Meanwhile the last value stays. With no input, it reads nothing. */
export function useRead<Name extends PageRead>(
  name: Name,
  input: InputOf<Name> | undefined,
): Loaded<ResultOf<Name>, InputOf<Name>> & { reload: () => void } {
  const current = useCell(version);
  const [loaded, setLoaded] = useState<Loaded<ResultOf<Name>, InputOf<Name>>>({});
  const state = useRef({ isBusy: false, next: undefined as InputOf<Name> | undefined }).current;

  // One call at a time, so that a burst of writes can't pile up reads.
  async function load(): Promise<void> {
    state.isBusy = true;
    while (state.next) {
      const wanted = state.next;
      state.next = undefined;
      const reply = await ask(name, wanted);
      setLoaded((last) => ('error' in reply ? { ...last, error: reply.error } : { ...reply, input: wanted }));
    }
    state.isBusy = false;
  }

  function reload(): void {
    state.next = current === undefined ? undefined : input;
    if (!state.isBusy) void load();
  }

  useEffect(reload, [current, JSON.stringify(input)]);
  return { ...loaded, reload };
}
