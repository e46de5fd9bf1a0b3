import { canonical, compareText } from '../../merge/equality.js';
import { compareInstants } from '../../merge/instant.js';
import type { TableDefinition } from '../../merge/table.js';

export const CONFLICTS = 'ledger/conflicts';
export const TOMBSTONES = 'ledger/tombstones';
export const TAGS = 'ledger/tags';
export const DEFINITIONS = 'ledger/definitions';

/** The ledger's own tables. They are on the branch only, and have no exports. */
export const BOOKKEEPING: ReadonlyMap<string, TableDefinition> = new Map(
  [latestWins(CONFLICTS, 'resolved_at'), latestWins(TOMBSTONES, 'deleted_at'), definitions(), tags()].map((table) => [
    table.name,
    table,
  ]),
);

export function bookkeepingPath(table: string): string {
  return `.specledger/${table}.jsonl`;
}

export function bookkeepingTableAt(path: string): string | undefined {
  const table = /^\.specledger\/(ledger\/\w+)\.jsonl$/.exec(path)?.[1];
  return table !== undefined && BOOKKEEPING.has(table) ? table : undefined;
}

function plain(name: string): TableDefinition {
  return { name, fields: new Map(), hasContentIds: true };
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
    pickWhole: (ours, theirs) =>
      (compareInstants(ours[field], theirs[field]) || compareText(canonical(ours), canonical(theirs))) > 0
        ? 'ours'
        : 'theirs',
  };
}
