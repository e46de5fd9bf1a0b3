export const ISSUES = 'issues';
export const MEMORY = 'memory';
export const SESSIONS = 'sessions';

export const DEFAULT_ISSUES_FOLDER = 'specledger';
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

/** Which path belongs to which table. It is the same on the branch and in a checkout. */
export class Layout {
  readonly #prefix: string;

  constructor(readonly issuesFolder: string) {
    this.#prefix = issuesFolder === '.' ? '' : `${issuesFolder}/`;
  }

  issuesPath(spec: string): string {
    return `${this.#prefix}${spec}/issues.jsonl`;
  }

  specAt(path: string): string | undefined {
    if (!path.startsWith(this.#prefix) || !path.endsWith('/issues.jsonl')) return undefined;
    const spec = path.slice(this.#prefix.length, -'/issues.jsonl'.length);
    return isSafeName(spec) ? spec : undefined;
  }

  tableAt(path: string): string | undefined {
    if (path === MEMORY_PATH) return MEMORY;
    if (path === SESSIONS_PATH) return SESSIONS;
    return userTableAt(path) ?? (this.specAt(path) === undefined ? undefined : ISSUES);
  }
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
  return (
    name !== '' &&
    Buffer.byteLength(name) <= 230 &&
    !/[/\\"\p{Cc}\p{Cf}\uFFFD]|^\.\.?$|^(?:\.git|git~1)[. ]*(?::|$)/iu.test(name)
  );
}
