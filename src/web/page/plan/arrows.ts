import type { LedgerPlan } from './ledger-plan.js';
import { closedLinksOf } from './scope.js';

export interface Arrow {
  from: string;
  to: string;
  /** A child to its parent, or a parent's blocker to a child. */
  isThroughParent: boolean;
  isOnChain: boolean;
}

/** What waits for what among these issues. An arrow through a parent is left out where others lead the same way. */
export function arrowsAmong(plan: LedgerPlan, ids: readonly string[], chain: readonly string[]): Arrow[] {
  const shown = new Set(ids);
  const places = new Map(chain.map((id, index) => [id, index]));
  const parentOf = (id: string): string | undefined => plan.byId.get(id)?.parent;
  const waits = ids.flatMap((id) => waitsOf(plan, id)).filter(({ from, to }) => shown.has(from) && shown.has(to));
  const amongSiblings = waits.filter(({ kind, from, to }) => kind === 'own' && parentOf(from) === parentOf(to));
  const goesOn = new Set(amongSiblings.map(({ from }) => from));
  const isReached = new Set(
    [...amongSiblings, ...waits.filter(({ kind }) => kind === 'child')]
      .filter(({ from }) => plan.waits.steps.has(from))
      .map(({ to }) => to),
  );
  const arrows = new Map<string, Arrow>();
  for (const { from, to, kind } of waits) {
    const isOnChain = places.get(from) === (places.get(to) ?? 0) - 1;
    const isImplied = kind === 'child' ? goesOn.has(from) : kind === 'inherited' && isReached.has(to);
    const key = JSON.stringify([from, to]);
    if (from !== to && (isOnChain || !isImplied) && !arrows.has(key))
      arrows.set(key, { from, to, isThroughParent: kind !== 'own', isOnChain });
  }
  return [...arrows.values()];
}

interface Wait {
  from: string;
  to: string;
  kind: 'own' | 'inherited' | 'child';
}

function waitsOf(plan: LedgerPlan, id: string): Wait[] {
  const [step, card] = [plan.waits.steps.get(id), plan.byId.get(id)];
  const onto = (kind: Wait['kind'], sources: readonly string[]): Wait[] =>
    sources.map((from) => ({ from, to: id, kind }));
  return [
    ...(step
      ? [onto('own', step.blockers), onto('inherited', plan.waits.inheritedBy(step)), onto('child', step.children)]
      : []
    ).flat(),
    ...(card ? closedLinksOf(plan, card) : []).map(([from, to]): Wait => ({
      from,
      to,
      kind: to === id ? 'own' : 'child',
    })),
  ];
}
