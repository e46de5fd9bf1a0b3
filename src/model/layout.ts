// src/model says what the tables are: where their files lie (here), and how their fields merge (*-table.ts).
export const ISSUES = 'issues';
export const MEMORY = 'memory';
export const SESSIONS = 'sessions';

export const DEFAULT_ISSUES_FOLDER = 'specledger';
const ISSUES_FILE = '/issues.jsonl';
export const TABLES_FOLDER = '.specledger/tables';
export const MEMORY_PATH = '.specledger/memory/entries.jsonl';
export const SESSIONS_PATH = '.specledger/memory/sessions.jsonl';
export const CACHE_FOLDER = '.specledger/memory/cache';

/** Names that SQL or the ledger has taken. A user's file with one of them is the table `tables/<name>`. */
export const RESERVED_TABLES = [
  ISSUES,
  MEMORY,
  SESSIONS,
  'labels',
  'dependencies',
  'conflicts',
  'log',
  'history',
  'ready_issues',
];

/** Which path belongs to which table, in the ledger and in one checkout. */
export class Layout {
  /** Where the ledger keeps the issues. It starts as the checkout's folder, until the ledger's own paths tell. */
  issuesFolder: string;
  readonly #exportFolder: string | undefined;

  /** With no folder, the exports have the ledger's own paths. */
  constructor(exportFolder: string | undefined) {
    this.#exportFolder = exportFolder;
    this.issuesFolder = exportFolder ?? DEFAULT_ISSUES_FOLDER;
  }

  get exportFolder(): string {
    return this.#exportFolder ?? this.issuesFolder;
  }

  /** Takes the ledger's folder from its paths. Returns whether they hold any issues. */
  follow(paths: Iterable<string>): boolean {
    const folder = this.folderAmong(paths);
    this.issuesFolder = folder ?? this.issuesFolder;
    return folder !== undefined;
  }

  /** Older versions left a second folder behind when `artifact_path` changed. This checkout's own is then the live one. */
  folderAmong(paths: Iterable<string>): string | undefined {
    const folders = new Set([...paths].flatMap((path) => folderOfIssues(path) ?? []));
    return [this.#exportFolder, DEFAULT_ISSUES_FOLDER, ...[...folders].toSorted()].find(
      (folder) => folder !== undefined && folders.has(folder),
    );
  }

  issuesPath(spec: string): string {
    return issuesPathIn(this.issuesFolder, spec);
  }

  specAt(path: string): string | undefined {
    return specIn(this.issuesFolder, path);
  }

  exportPath(path: string): string {
    const spec = this.specAt(path);
    return spec === undefined ? path : issuesPathIn(this.exportFolder, spec);
  }

  ledgerPath(exportPath: string): string | undefined {
    const spec = specIn(this.exportFolder, exportPath);
    if (spec !== undefined) return this.issuesPath(spec);
    // With the exports in docs/, a checkout's specledger/010-a/issues.jsonl is no export, though the ledger has that path.
    const table = this.tableAt(exportPath);
    return table === undefined || table === ISSUES ? undefined : exportPath;
  }

  tableAt(path: string): string | undefined {
    if (path === MEMORY_PATH) return MEMORY;
    if (path === SESSIONS_PATH) return SESSIONS;
    return userTableAt(path) ?? (this.specAt(path) === undefined ? undefined : ISSUES);
  }
}

export function issuesPathIn(folder: string, spec: string): string {
  return `${folder === '.' ? '' : `${folder}/`}${spec}${ISSUES_FILE}`;
}

export function specIn(folder: string, path: string): string | undefined {
  const prefix = folder === '.' ? '' : `${folder}/`;
  if (!path.startsWith(prefix) || !path.endsWith(ISSUES_FILE)) return undefined;
  const spec = path.slice(prefix.length, -ISSUES_FILE.length);
  return isSafeName(spec) ? spec : undefined;
}

/** The remote is untrusted, so a folder counts only if it stays inside a checkout. */
function folderOfIssues(path: string): string | undefined {
  if (!path.endsWith(ISSUES_FILE) || userTableAt(path) !== undefined) return undefined;
  const parts = path.split('/').slice(0, -1);
  return parts.every(isSafeName) ? parts.slice(0, -1).join('/') || '.' : undefined;
}

export function userTablePath(table: string): string {
  return `${TABLES_FOLDER}/${table.replace(/^tables\//, '')}.jsonl`;
}

export function userTableAt(path: string): string | undefined {
  if (!path.startsWith(`${TABLES_FOLDER}/`) || !path.endsWith('.jsonl')) return undefined;
  const name = path.slice(TABLES_FOLDER.length + 1, -'.jsonl'.length);
  if (!isSafeName(name)) return undefined;
  return RESERVED_TABLES.includes(name.toLowerCase()) ? `tables/${name}` : name;
}

/** One part of a path that stays where it is put, also on file systems that fold case or drop invisible characters. */
export function isSafeName(name: string): boolean {
  // Every command asks this of each spec, and the full test is slow to compile.
  if (/^[a-z\d][\w-]{0,99}$/i.test(name)) return true;
  return (
    name !== '' &&
    Buffer.byteLength(name) <= 230 &&
    !/[/\\"\p{Cc}\p{Cf}\uFFFD]|^\.\.?$|^(?:\.git|git~1)[. ]*(?::|$)/iu.test(name)
  );
}
