import { windowsNameFault } from '../../sync/disk/windows-names.js';
import { DEFINITIONS } from '../../sync/records/bookkeeping.js';
import type { Tree } from '../../sync/records/tree.js';
import { RESERVED_TABLES, userTableAt, userTablePath } from '../model/layout.js';
import { invalidField, notFound } from '../text/errors.js';

export function userTables(tree: Tree): string[] {
  const defined = [...tree.rows(DEFINITIONS)]
    .map(({ row }) => row.id)
    .filter((name) => userTableAt(userTablePath(name)) === name);
  return [...new Set([...[...tree.entries.keys()].flatMap((path) => userTableAt(path) ?? []), ...defined])].toSorted();
}

export function checkName(tree: Tree, name: string): void {
  const existing = userTables(tree);
  if (existing.includes(name)) return;
  if (RESERVED_TABLES.includes(name.toLowerCase()))
    throw invalidField(
      'table',
      `${name} is the name of a built-in table.`,
      `Choose a name other than: ${RESERVED_TABLES.join(', ')}.`,
    );
  if (!/^(?!sqlite_)\w[\w-]{0,99}$/i.test(name))
    throw invalidField('table', `A table's name must be 1 to 100 letters, digits, _ and -; got "${name}".`);
  const fault = windowsNameFault(name);
  if (fault !== undefined)
    throw invalidField('table', `A table can't be named ${name}: ${fault}.`, 'Choose another name.');
  const twin = existing.find((other) => other.toLowerCase() === name.toLowerCase());
  if (twin !== undefined)
    throw invalidField(
      'table',
      `${name} differs from the table ${twin} only in letter case, which SQL and some disks ignore.`,
    );
}

export function requireTable(tree: Tree, name: string): string {
  if (userTables(tree).includes(name)) return name;
  throw notFound(`You have no table ${name}.`, 'Run `sl table list`.');
}
