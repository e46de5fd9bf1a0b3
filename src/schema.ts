import { join } from 'node:path';
import { forEachLine } from '../merge/codec/decode.js';
import { listFolder } from '../sync/disk/files.js';
import { escapePattern } from '../sync/disk/marked-block.js';
import type { Schema } from '../sync/store/schema.js';
import type { Notice } from '../sync/types.js';
import { issuesTable } from './issues/table.js';
import {
  CACHE_FOLDER,
  ISSUES,
  type Layout,
  MEMORY,
  MEMORY_PATH,
  SESSIONS,
  SESSIONS_PATH,
  TABLES_FOLDER,
} from './layout.js';
import { refreshCache } from './memory/cache.js';
import { MEMORY_TABLE, SESSIONS_TABLE } from './memory/table.js';
import { userTable } from './tables/definition.js';

const GO_LINE_LIMIT = 64 * 1024;

/** The tables that this product hands down to the ledger. */
export function createSchema(layout: Layout, notify: (notice: Notice) => void): Schema {
  const builtIn = new Map([
    [ISSUES, issuesTable(layout)],
    [MEMORY, MEMORY_TABLE],
    [SESSIONS, SESSIONS_TABLE],
  ]);
  const [issuesPattern = ''] = exportPatterns(layout);
  return {
    tableAt: (path) => layout.tableAt(path),
    define: (table, tree) => builtIn.get(table) ?? userTable(table, tree),
    findExports: (checkout) =>
      [
        ...listFolder(join(checkout, layout.issuesFolder)).map((spec) => layout.issuesPath(spec)),
        ...listFolder(join(checkout, TABLES_FOLDER)).map((name) => `${TABLES_FOLDER}/${name}`),
        MEMORY_PATH,
        SESSIONS_PATH,
      ].filter((path) => layout.tableAt(path) !== undefined),
    ignorePatterns: [...exportPatterns(layout), `${issuesPattern}.lock`, `/${CACHE_FOLDER}/`],
    inspectExport: (path, bytes) => (layout.tableAt(path) === ISSUES ? longLineWarnings(path, bytes) : []),
    afterExport: (checkout, tree) => refreshCache(checkout, tree, notify),
  };
}

export function exportPatterns({ issuesFolder }: Layout): string[] {
  const folder = issuesFolder === '.' ? '' : `/${escapePattern(issuesFolder)}`;
  return [`${folder}/*/issues.jsonl`, `/${MEMORY_PATH}`, `/${SESSIONS_PATH}`, `/${TABLES_FOLDER}/*.jsonl`];
}

function longLineWarnings(path: string, bytes: Buffer): string[] {
  const warnings: string[] = [];
  if (bytes.length < GO_LINE_LIMIT) return warnings;
  forEachLine(bytes, (line, number) => {
    if (line.length >= GO_LINE_LIMIT)
      warnings.push(`${path}:${number}: this line is 64 KiB or longer, which SpecLedger's Go program can't read.`);
  });
  return warnings.slice(0, 3);
}
