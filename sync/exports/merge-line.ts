import { withFields } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { mergeRecord } from '../../merge/record.js';
import type { Placed, TableDefinition } from '../../merge/table.js';
import type { Conflict, Json, Strategy } from '../../merge/types.js';
import { fieldsThatDiffer, FILE_FIELD, isLater, valueIn } from '../records/known-lines.js';
import { NO_BASE, withoutStandIn } from '../records/conflicts/no-base.js';
import { withNewStamp } from '../records/stamps.js';
import type { OutsideLine, Reading, Verdict } from './rule.js';

export interface MergedLine {
  /** The record's next version. None if the line leaves it as it is. */
  result: Placed | undefined;
  conflicts: Conflict[];
}

/** Carries out a line's verdicts by the usual merge, from a base that is put together to give them. It is pure. */
export function mergeLine(
  table: TableDefinition,
  { line, isCommitted }: Pick<OutsideLine, 'line' | 'isCommitted'>,
  current: Placed,
  { basis, verdicts }: Reading,
  { strategy, now }: { strategy: Strategy; now: Date },
): MergedLine {
  const isForward = isLater(line, current);
  const baseValue = ({ field, outcome, base }: Verdict): Json | undefined => {
    if (outcome === 'clash') return base ? valueIn(base, field) : NO_BASE;
    return valueIn(outcome === 'old' ? line : current, field);
  };
  const { [FILE_FIELD]: path = current.path, ...fields } = Object.fromEntries(
    verdicts.map((verdict) => [verdict.field, baseValue(verdict)]),
  );
  const base = { path: typeof path === 'string' ? path : '', row: Row.of(withFields(current.row.value, fields)) };
  // A save under an old stamp is still the newest edit: the ledger has not changed since `sl` last read the file.
  const isNewest = strategy === 'newest' && basis === 'stamp' && !isCommitted;
  const decider = basis === 'snapshot' ? (isForward ? 'ours' : 'theirs') : isNewest ? 'ours' : strategy;
  const merged = mergeRecord(table, { base, ours: line, theirs: current }, decider);
  const conflicts = merged.conflicts.map((conflict) => withoutStandIn(conflict, 'snapshot'));
  const result = merged.result ?? current;

  if (isForward && basis !== 'stamp' && fieldsThatDiffer(result, line).length === 0) return { result: line, conflicts };
  if (conflicts.length === 0 && fieldsThatDiffer(result, current).length === 0) return { result: undefined, conflicts };
  // A commit may be weeks old, and every clone may take it in.
  return { result: withNewStamp(table, result, [current, line], isCommitted ? undefined : now), conflicts };
}
