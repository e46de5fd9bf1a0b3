import { cardsOf } from '../../../../../src/issues/views/board/cards.js';
import { planOf } from '../../../../../src/issues/views/plan/steps.js';
import { LedgerPlan } from '../../../../../src/web/page/plan/ledger-plan.js';
import { id, issue } from '../../../../support/records.js';
import { treeOf } from '../../../../sync/records/trees.js';

export const EPIC = { issue_type: 'epic' };
export const CLOSED = { status: 'closed' };
export const under = (parent) => ({ parentId: id(parent) });
export const after = (...blockers) => ({ blocked_by: blockers.map(id) });
/** A record for each list of fields, numbered from 1. */
export const numbered = (rows) => rows.map((fields, index) => issue(index + 1, Object.assign({}, ...[fields].flat())));
export const numbersOf = (ids) => ids.map((name) => name.replace(/SL-0*/, '')).join(' ');

/** Phase 5 waits for phase 1, and each has a chain of three. */
export const phases = (first = {}, second = first) => [
  first,
  under(1),
  [under(1), after(2)],
  [under(1), after(3)],
  [second, after(1)],
  under(5),
  [under(5), after(6)],
  [under(5), after(7)],
];

/** As the page has it, after the way through JSON. */
export function planFor(records, other = []) {
  const source = { tree: treeOf(records), externals: new Map([['other', treeOf(other)]]) };
  const [cards, plan] = JSON.parse(JSON.stringify([cardsOf(source), planOf(source)]));
  return new LedgerPlan(cards, plan);
}
