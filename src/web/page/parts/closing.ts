import type { FinishedIssues } from '../../../issues/write/claim-types.js';

export function describeClosing(id: string, { ready }: FinishedIssues): string {
  return `Closed ${id}.${ready.length > 0 ? ` Now ready: ${ready.map((issue) => issue.id).join(', ')}.` : ''}`;
}
