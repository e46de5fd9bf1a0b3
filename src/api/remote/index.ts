import { describeBadLine, TableFile } from '../../../merge/codec/table-file.js';
import type { JsonRecord } from '../../../merge/types.js';
import { CONFLICTS } from '../../../sync/records/bookkeeping.js';
import { DEFAULTS } from '../../config/defaults.js';
import { ISSUES, MEMORY, SESSIONS, userTableAt } from '../../model/layout.js';
import { fetchTip, tableAt } from './fetch-tip.js';
import type { RemoteLedger, RemoteLedgerOptions } from './types.js';

export { type ErrorCode, LedgerError } from '../../../merge/error.js';
export type { RemoteLedger, RemoteLedgerOptions } from './types.js';

/** Reads the tip of a ledger over HTTP, with no git and no clone. */
export async function readRemoteLedger(options: RemoteLedgerOptions): Promise<RemoteLedger> {
  const branch = options.branch ?? DEFAULTS['sync.branch'];
  const { commit, files } = await fetchTip({ ...options, branch });
  const wanted = [...files.keys()].filter((path) => tableAt(path) !== undefined).toSorted();
  const read = await Promise.all(
    wanted.map(async (path) => ({
      path,
      file: TableFile.read((await files.get(path)?.()) ?? Buffer.alloc(0)).verify(),
    })),
  );
  const rows = <T = JsonRecord>(table: string): T[] =>
    read
      .filter(({ path }) => tableAt(path) === table)
      .flatMap(({ file }) => [...file.rows.values()].map((row) => row.value as T));
  return {
    commit,
    issues: rows(ISSUES),
    memory: rows(MEMORY),
    sessions: rows(SESSIONS),
    tables: Object.fromEntries(wanted.flatMap((path) => userTableAt(path) ?? []).map((table) => [table, rows(table)])),
    conflicts: rows(CONFLICTS),
    warnings: read.flatMap(({ path, file }) => file.badLines.map((bad) => describeBadLine(path, bad))),
  };
}
