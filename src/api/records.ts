import type { Json } from '../../merge/types.js';
import { type InputRecord, numbered } from '../text/records-input.js';

/** Records as operations take them. `origins` says where each came from, if that was a file. */
export interface Records {
  records: Json[];
  origins?: Omit<InputRecord, 'value'>[];
}

export function toRecords(parsed: readonly InputRecord[]): Records {
  return { records: parsed.map(({ value }) => value), origins: parsed.map(({ place, line }) => ({ place, line })) };
}

/** An error names a record by its origin, or else by `name` and its position. */
export function fromRecords(name: string, { records, origins }: Records): InputRecord[] {
  return numbered(name, records).map((record, index) => ({ ...record, ...origins?.[index] }));
}
