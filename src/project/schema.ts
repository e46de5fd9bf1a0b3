import { join } from 'node:path';
import { forEachLine } from '../../merge/codec/decode.js';
import { listFolder } from '../../sync/disk/files.js';
import { escapePattern } from '../../sync/disk/marked-block.js';
import type { Repository } from '../../sync/git/repository.js';
import type { Schema } from '../../sync/records/schema.js';
import type { Notice } from '../../sync/records/types.js';
import { userTable } from '../model/declaration.js';
import { GO_LINE_LIMIT, isUndecodableInGo } from '../model/go-program.js';
import { issuesTable } from '../model/issues-table.js';
import {
  CACHE_FOLDER,
  ISSUES,
  issuesPathIn,
  type Layout,
  MEMORY,
  MEMORY_PATH,
  SESSIONS,
  SESSIONS_PATH,
  specIn,
  TABLES_FOLDER,
} from '../model/layout.js';
import { addCommand, deleteCommand, nameInCommand, setCommand } from './hint-commands.js';
import { refreshCache } from './memory-cache.js';
import { showIssueFiles } from './visible-issues.js';
import { MEMORY_TABLE, SESSIONS_TABLE } from '../model/memory-table.js';

/** The tables that this product hands down to the ledger. Git is left to see the issue files of `visibleIn`. */
export function createSchema(layout: Layout, notify: (notice: Notice) => void, visibleIn?: Repository): Schema {
  const builtIn = new Map([
    [ISSUES, issuesTable(layout)],
    [MEMORY, MEMORY_TABLE],
    [SESSIONS, SESSIONS_TABLE],
  ]);
  return {
    tableAt: (path) => layout.tableAt(path),
    define: (table, tree) => builtIn.get(table) ?? userTable(table, tree),
    follow: (paths) => layout.follow(paths),
    movesToJoin: (ours, theirs) => movesToJoin(layout, [...ours], [...theirs]),
    exportPath: (path) => layout.exportPath(path),
    ledgerPath: (path) => layout.ledgerPath(path),
    findExports: (checkout) =>
      [
        ...listFolder(join(checkout, layout.exportFolder)).map((spec) => issuesPathIn(layout.exportFolder, spec)),
        ...listFolder(join(checkout, TABLES_FOLDER)).map((name) => `${TABLES_FOLDER}/${name}`),
        MEMORY_PATH,
        SESSIONS_PATH,
      ].filter((path) => layout.ledgerPath(path) !== undefined),
    ignorePatterns() {
      const [issues = '', ...others] = exportPatterns(layout);
      return [...(visibleIn ? [] : [issues]), ...others, `${issues}.lock`, `/${CACHE_FOLDER}/`];
    },
    inspectExport: (path, bytes) =>
      specIn(layout.exportFolder, path) === undefined ? [] : longLineWarnings(path, bytes),
    isDroppedByOthers: (table, row) => table === ISSUES && isUndecodableInGo(row),
    addCommand,
    deleteCommand,
    nameInCommand,
    setCommand,
    afterExport(checkout, tree) {
      if (visibleIn) showIssueFiles(visibleIn);
      refreshCache(checkout, tree, notify);
    },
  };
}

export function exportPatterns({ exportFolder }: Layout): string[] {
  const folder = exportFolder === '.' ? '' : `/${escapePattern(exportFolder)}`;
  return [`${folder}/*/issues.jsonl`, `/${MEMORY_PATH}`, `/${SESSIONS_PATH}`, `/${TABLES_FOLDER}/*.jsonl`];
}

/** Our first issues are in docs/, and the remote's ledger keeps its own in specledger/: ours move there. */
function movesToJoin(layout: Layout, ours: string[], theirs: string[]): Map<string, string> {
  const moves = new Map<string, string>();
  const folder = layout.folderAmong(theirs);
  const sharesOurFolder = theirs.some((path) => layout.specAt(path) !== undefined);
  if (folder === undefined || sharesOurFolder) return moves;
  for (const path of ours) {
    const spec = layout.specAt(path);
    if (spec !== undefined) moves.set(path, issuesPathIn(folder, spec));
  }
  return moves;
}

/** Leaps to the last line end within the limit, so that it looks at few of the lines. */
function hasLongLine(bytes: Buffer): boolean {
  for (let start = 0; start + GO_LINE_LIMIT <= bytes.length;) {
    const end = bytes.lastIndexOf(0x0a, start + GO_LINE_LIMIT - 1);
    if (end < start) return true;
    start = end + 1;
  }
  return false;
}

function longLineWarnings(path: string, bytes: Buffer): string[] {
  const warnings: string[] = [];
  if (!hasLongLine(bytes)) return warnings;
  forEachLine(bytes, (line, number) => {
    if (line.length >= GO_LINE_LIMIT)
      warnings.push(`${path}:${number}: this line is 64 KiB or longer, which SpecLedger's Go program can't read.`);
  });
  return warnings.slice(0, 3);
}
