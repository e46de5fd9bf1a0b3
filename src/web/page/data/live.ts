// Keeps the page current: it asks for the ledger's version often, and whatever is shown loads again when that changes.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { InputOf, ResultOf } from '../../../api/call.js';
import type { Notice } from '../../../../sync/records/types.js';
import type { PageRead, Problem, Reply } from '../../protocol.js';
import { Cell, useCell } from './cell.js';
import { ask, MODE } from './client.js';
import { takeEarlyReply } from './early-reads.js';
import { silence, takePulse } from './pulse.js';

const POLL_MS = 300;
const PULSE_MS = 1000;
const HIDDEN_MS = 10_000;

const version = new Cell<string | undefined>(undefined);
/** Why the ledger can't be read just now. */
export const outage = new Cell<Problem | undefined>(undefined);
/** What reading has warned of, such as a stop at an export that lost its records. */
export const warnings = new Cell<Notice[]>([]);

const repeated = new WeakSet<Notice>();
let outages = 0;

export async function watchLedger(): Promise<void> {
  if (MODE === 'snapshot') await refresh();
  else await Promise.all([repeat(refresh, POLL_MS), repeat(takePulse, PULSE_MS)]);
}

export function useOutage(): Problem | undefined {
  const [silent, unreadable] = [useCell(silence), useCell(outage)];
  return silent ?? unreadable;
}

/** A hidden tab goes on slowly, since its title counts what waits. It catches up as soon as it is shown. */
async function repeat(work: () => Promise<void>, pauseMs: number): Promise<void> {
  for (;;) {
    await work();
    const pause = new AbortController();
    await new Promise((wake) => {
      setTimeout(wake, document.hidden ? HIDDEN_MS : pauseMs);
      document.addEventListener('visibilitychange', wake, { signal: pause.signal });
    });
    pause.abort();
  }
}

export async function refresh(): Promise<void> {
  const reply = await (takeEarlyReply('board.version') ?? ask('board.version', {}));
  const problem = 'error' in reply ? reply.error : undefined;
  if (problem?.message !== outage.value?.message) outage.set(problem);
  noteWarnings(reply.notices.filter(({ level }) => level === 'warning'));
  // What failed to load meanwhile must load again, even if the ledger is the same.
  if (problem) outages++;
  if ('value' in reply) version.set(versionKey(reply.value));
}

/** One that is told once stays until it is closed. One that each read repeats goes when its cause is mended. */
function noteWarnings(told: readonly Notice[]): void {
  const isIn = (list: readonly Notice[], { message }: Notice): boolean => list.some((one) => one.message === message);
  const known = warnings.value;
  for (const warning of known) if (isIn(told, warning)) repeated.add(warning);
  const kept = known.filter((warning) => isIn(told, warning) || !repeated.has(warning));
  const added = told.filter((warning) => !isIn(known, warning));
  if (added.length > 0 || kept.length < known.length) warnings.set([...kept, ...added]);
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
      const reply = (await earlyIfCurrent(name)) ?? (await ask(name, wanted));
      setLoaded((last) => ('error' in reply ? { ...last, error: reply.error } : { ...reply, input: wanted }));
    }
    state.isBusy = false;
  }

  function reload(): void {
    state.next = current === undefined ? undefined : input;
    if (!state.isBusy) void load();
  }

  useLayoutEffect(reload, [current, JSON.stringify(input)]);
  return { ...loaded, reload };
}

async function earlyIfCurrent<Name extends PageRead>(name: Name): Promise<Reply<ResultOf<Name>> | undefined> {
  const reply = await takeEarlyReply(name);
  return reply?.version !== undefined && versionKey(reply.version) === version.value ? reply : undefined;
}

function versionKey(ledgerVersion: string): string {
  return `${ledgerVersion} ${outages}`;
}
