import type { BatchStep } from '../library-types.js';
import { type Operation, standalone } from '../operation.js';

export function batchOperation(
  operations: Record<string, Operation>,
): Operation<{ steps: BatchStep[] }, unknown[], readonly ['steps']> {
  return standalone({
    method: ['steps'],
    writes: 'ledger',
    input: (is) => ({
      steps: is.list(is.object({ operation: is.text, input: is.record, name: is.optionalText })),
    }),
    run: async (scope, { steps }) => (await import('../batch.js')).runBatch(scope, operations, steps),
  });
}
