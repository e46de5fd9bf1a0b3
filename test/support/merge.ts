import { mergeJsonl } from '../../src/api/merge-jsonl.js';
import { fromJsonl, toJsonl } from './records.js';

export function merge(base, ours, theirs, strategy?) {
  const result = mergeJsonl({ base: toJsonl(base), ours: toJsonl(ours), theirs: toJsonl(theirs), strategy });
  return { ...result, records: fromJsonl(result.text) };
}
