// The cards and the plan, joined for this screen. They are read apart, so for a moment either may lack an issue.
import type { Card, Stage } from '../../../issues/views/board/types.js';
import { childrenAmong, descendantsOf, progressBelow } from '../../../issues/views/plan/epics.js';
import type { EpicProgress, Plan } from '../../../issues/views/plan/types.js';
import { Waits } from '../../../issues/views/plan/waits.js';

export interface Item {
  id: string;
  title: string;
  stage: Stage;
  /** An issue of another project has none. */
  spec?: string;
}

export interface Epic {
  card: Card;
  progress: EpicProgress;
}

export class LedgerPlan {
  readonly waits: Waits;
  readonly byId: ReadonlyMap<string, Card>;
  /** The most work left first. */
  readonly epics: Epic[];
  readonly #childrenOf: ReturnType<typeof childrenAmong>;

  constructor(
    readonly cards: readonly Card[],
    plan: Plan,
  ) {
    this.waits = new Waits(plan);
    this.byId = new Map(cards.map((card) => [card.id, card]));
    this.#childrenOf = childrenAmong(cards);
    this.epics = cards
      .filter(({ type }) => type === 'epic')
      .map((card) => ({ card, progress: progressBelow(card.id, this.#childrenOf) }))
      .toSorted((first, second) => second.progress.left.length - first.progress.left.length);
  }

  itemOf(id: string): Item | undefined {
    const step = this.waits.steps.get(id);
    const stage = step?.state === 'in_progress' ? 'in_progress' : 'ready';
    return this.byId.get(id) ?? (step && { id, title: step.title, stage });
  }

  /** Of the issue or any below it, and 0 if no time is known. */
  lastChangeIn(id: string): number {
    return [id, ...this.idsBelow(id)].reduce((last, other) => Math.max(last, this.byId.get(other)?.updated ?? 0), 0);
  }

  idsBelow(id: string): string[] {
    return descendantsOf(id, this.#childrenOf).map((member) => member.id);
  }
}
