// How long to wait after a lost race. Time is counted in turns: a turn is one fetch, merge and push, and a remote takes
// at most one push in each. A crowd gets through with few pushes if it spreads over about as many turns as it has members.

/** What a sync has seen since its last lost race, or since it began. */
export interface Observed {
  /** The commits that rivals published. */
  landed: number;
  turns: number;
}

const FIRST_SPREAD = 32;
const [NARROWEST_SPREAD, WIDEST_SPREAD] = [2, 48];
// A remote that takes a push in more than this share of the turns has a queue.
const BUSY_SHARE = 0.3;
// A crowd publishes something in this many turns. If nothing came, there is no crowd to wait for.
const QUIET_TURNS = 4;
const LONGEST_WAIT = 40_000;

/** The number of turns to spread the next try over. The first lost race is most often against one teammate. */
export function nextSpread(previous: number | undefined, { landed, turns }: Observed): number {
  if (previous === undefined) return 0;
  if (previous === 0) return FIRST_SPREAD;
  const isBusy = landed > 1 && landed >= turns * BUSY_SHARE;
  return isBusy ? Math.min(WIDEST_SPREAD, previous * 2) : Math.max(NARROWEST_SPREAD, previous / 2);
}

/** The races of one sync. */
export class Contention {
  lostRaces = 0;
  #spread: number | undefined;
  #turnStart = Date.now();
  #lastLoss = Date.now();
  #landed = 0;

  /** Returns the milliseconds to wait before each look at the remote. `landed` counts the commits that beat this push. */
  lose(landed: number): number[] {
    const now = Date.now();
    const turn = Math.max(1, now - this.#turnStart);
    this.#spread = nextSpread(this.#spread, { landed: this.#landed + landed, turns: (now - this.#lastLoss) / turn });
    const wait = Math.random() * Math.min(LONGEST_WAIT, this.#spread * turn);
    this.lostRaces += 1;
    this.#landed = 0;
    this.#lastLoss = now;
    this.#turnStart = now;
    const firstLook = QUIET_TURNS * turn * (0.5 + Math.random());
    if (wait === 0) return [];
    return wait > firstLook + turn ? [firstLook, wait - firstLook] : [wait];
  }

  startTurn(): void {
    this.#turnStart = Date.now();
  }

  /** Counts the commits that were published during the wait. */
  see(landed: number): void {
    this.#landed += landed;
  }
}
