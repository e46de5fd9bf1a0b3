// The cursor is the latest time of change that a listing showed. It is the service's clock, so ours doesn't matter.
import { textOf } from '../../../merge/codec/json.js';
import { readState, replaceFile } from '../../../sync/disk/files.js';
import type { Rows } from './rows.js';

/** The ledger's cursor moves only with other news. In between, this clone's file saves reading the same pages again. */
export function readCursor(rows: Rows, file: string): string | undefined {
  const shared = rows.get('cursor');
  const own = readState<{ after?: string; newest?: string } | null>(file);
  const newest = textOf(own?.after === stampOf(rows) ? own.newest : shared?.newest);
  return Number.isNaN(Date.parse(newest)) ? undefined : newest;
}

export function saveOwnCursor(rows: Rows, file: string, newest: string | undefined): void {
  replaceFile(file, JSON.stringify({ after: stampOf(rows), newest }));
}

/** A ledger that was put back to an earlier state has another stamp, which voids the file. */
function stampOf(rows: Rows): string {
  return `${rows.prefix} ${textOf(rows.get('cursor')?.at)}`;
}
