// What must be true once everyone has synced, besides the promise to each write.
import type { JsonRecord } from '../../src/index.js';
import { differingCells, EXISTS, isLinked } from './cells.js';
import { SYNC_BRANCH } from './folder.js';
import type { Shown } from './model.js';
import type { Team } from './team.js';
import { Fault } from './watch.js';

export function checkEndState(team: Team, shown: Shown): void {
  const { origin, backup, clones } = team;
  const tip = origin.git('rev-parse', SYNC_BRANCH);
  for (const folder of [origin, backup, ...clones]) {
    folder.git('fsck', '--strict', '--no-dangling');
    if (folder.git('rev-parse', SYNC_BRANCH) !== tip) throw new Fault(`${folder.dir} is not at the remote's tip`);
  }
  for (const clone of clones) {
    const exported = clone.lines();
    for (const key of new Set([...exported.keys(), ...shown.lines.keys()])) {
      const [cell] = differingCells(exported.get(key)?.cells, shown.lines.get(key)?.cells);
      if (cell) throw new Fault(`${clone.name} exports another ${cell} than the ledger has`, key);
    }
  }
  checkLinks([...shown.lines.values()].map(({ record }) => record));
  checkLinksLast(team, shown);
}

function checkLinks(records: readonly JsonRecord[]): void {
  for (const from of records)
    for (const to of records)
      if (idsIn(from, 'blocks').includes(to.id) !== idsIn(to, 'blocked_by').includes(from.id))
        throw new Fault(`only one of ${from.id} and ${to.id} has the link between them`);
  for (const field of ['blocked_by', 'parentId']) {
    // Whatever remains after peeling off the issues that wait for nothing lies on a cycle.
    let remaining = records;
    for (let count = -1; count !== remaining.length;) {
      count = remaining.length;
      const ids = new Set<unknown>(remaining.map(({ id }) => id));
      remaining = remaining.filter((record) => idsIn(record, field).some((id) => ids.has(id)));
    }
    if (remaining.length > 0) throw new Fault(`a cycle of ${field}: ${remaining.map(({ id }) => id).join(', ')}`);
  }
}

/** A link may go with either of its ends, or to open a cycle, which is a conflict. */
function checkLinksLast({ links, model }: Team, { lines, conflicts }: Shown): void {
  for (const [fromKey, toKey] of links.made) {
    const [from, to] = [lines.get(fromKey)?.record, lines.get(toKey)?.record];
    if (!from || !to || isLinked(lines, fromKey, toKey) || links.removed.has(`${fromKey} ${toKey}`)) continue;
    const isExplained = [fromKey, toKey].some(
      (key) =>
        model.writesTo(key, EXISTS).some(({ value }) => value === undefined) ||
        conflicts.some(({ record_id }) => model.ids.get(key)?.has(record_id ?? '')),
    );
    if (!isExplained) throw new Fault(`the link ${from.id} blocks ${to.id} was lost`, toKey);
  }
}

function idsIn(record: JsonRecord, field: string): unknown[] {
  return [record[field] ?? []].flat();
}
