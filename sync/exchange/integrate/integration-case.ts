import type { Relation } from '../../store/relation.js';

/** How our branch stands to the remote's. docs/sync.md lists the same cases. */
export type IntegrationCase = 'branch missing' | 'rewritten' | 'equal' | 'ahead' | 'behind' | 'unrelated' | 'diverged';

export function caseOf(
  { isRewritten, base, localAhead }: Pick<Relation, 'isRewritten' | 'base' | 'localAhead'>,
  tip: string | undefined,
): IntegrationCase {
  if (tip === undefined) return 'branch missing';
  if (isRewritten) return 'rewritten';
  if (tip === base) return localAhead === 0 ? 'equal' : 'ahead';
  if (localAhead === 0) return 'behind';
  return base === undefined ? 'unrelated' : 'diverged';
}
