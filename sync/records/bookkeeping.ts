import { canonical, compareText } from '../../merge/equality.js';
import { hexDigest } from '../../merge/hash.js';
import { compareInstants } from '../../merge/instant.js';
import type { TableDefinition } from '../../merge/table.js';

export const CONFLICTS = 'ledger/conflicts';
/** The values of conflicts that were too large for a row, with a file for each conflict. */
export const WHOLE_CONFLICTS = 'ledger/whole_conflicts';
export const TOMBSTONES = 'ledger/tombstones';
export const TAGS = 'ledger/tags';
export const DEFINITIONS = 'ledger/definitions';
/** What bridges know of records' twins elsewhere. A row whose `issue` gets a new id follows it. */
export const BRIDGES = 'ledger/bridges';
/** Which comments each person has seen. */
export const READ_MARKS = 'ledger/inbox';

/** The ledger's own tables. They are on the branch only, and have no exports. */
export const BOOKKEEPING: ReadonlyMap<string, TableDefinition> = new Map(
  [
    { ...latestWins(CONFLICTS, 'resolved_at'), references: [{ field: 'record_id', table: 'issues' }] },
    latestWins(WHOLE_CONFLICTS, 'created_at'),
    latestWins(TOMBSTONES, 'deleted_at'),
    definitions(),
    tags(),
    latestWins(READ_MARKS, 'at'),
    { ...latestWins(BRIDGES, 'at'), references: [{ field: 'issue', table: 'issues' }] },
  ].map((table) => [table.name, table]),
);

export function bookkeepingPath(table: string): string {
  return `.specledger/${table}.jsonl`;
}

/** A file for one conflict alone. Its id may come from anyone, so only one of our own making becomes a name. */
export function ownFilePath(table: string, id: string): string {
  const name = /^C-[\da-f]{10}$/.test(id) ? id : `C-${hexDigest('sha256', id).slice(0, 10)}`;
  return `.specledger/${table}/${name}.jsonl`;
}

export function bookkeepingTableAt(path: string): string | undefined {
  const table =
    /^\.specledger\/(ledger\/\w+)\.jsonl$/.exec(path)?.[1] ??
    /^\.specledger\/(ledger\/(?:whole_)?conflicts)\/C-[\da-f]{10}\.jsonl$/.exec(path)?.[1];
  return table !== undefined && BOOKKEEPING.has(table) ? table : undefined;
}

function plain(name: string): TableDefinition {
  return { name, fields: new Map() };
}

function definitions(): TableDefinition {
  return {
    ...plain(DEFINITIONS),
    fields: new Map(['sets', 'texts', 'references', 'cascades'].map((field) => [field, 'set'])),
  };
}

/** Of two tags with one name the published one stays. Only a different commit is a conflict. */
function tags(): TableDefinition {
  const published = { settle: <T>(_ours: T, theirs: T): T => theirs };
  return {
    ...plain(TAGS),
    fields: new Map([
      ['author', published],
      ['date', published],
    ]),
  };
}

function latestWins(name: string, field: string): TableDefinition {
  return {
    ...plain(name),
    pickWhole: (ours, theirs) => {
      // A tie goes by content, so that every clone picks the same row.
      const order = compareInstants(ours[field], theirs[field]) || compareText(canonical(ours), canonical(theirs));
      return order > 0 ? 'ours' : 'theirs';
    },
  };
}
