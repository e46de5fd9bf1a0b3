// The parts of a review: conflicts first, since they lose something, and then the records by what happens to them.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { groupBy } from '../../../../merge/multimap.js';
import type { RecordDiff } from '../../../../sync/records/types.js';
import type { BranchReview } from '../../../conflicts/review-types.js';
import { ConflictView } from '../conflicts/conflict.js';
import { RecordChange, recordNoun } from '../parts/changes.js';
import { useShowMore } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { OtherTitles } from '../parts/titles.js';
import { WholeRecords } from './whole-records.js';

type Effects = Pick<BranchReview, 'changes' | 'conflicts' | 'renamed'>;

const ADJECTIVES = { deleted: 'deleted', added: 'new', modified: 'changed' };
const ORDER = ['deleted', 'modified', 'added'];

export function summaryOf({ changes, conflicts }: Effects): string {
  const parts = groupsOf(changes).map(({ heading }) => heading);
  const all = conflicts.length > 0 ? [...parts, counted(conflicts.length, 'conflict')] : parts;
  return new Intl.ListFormat('en-GB').format(all);
}

export function Contents({ review }: { review: Effects }): VNode {
  const { changes, conflicts, renamed } = review;
  const titles = useMemo(
    () => new Map(changes.filter(({ table }) => table === 'issues').map(({ id, title }) => [id, title])),
    [changes],
  );
  const groups = useMemo(() => groupsOf(changes), [changes]);
  const [firstConflicts, more] = useShowMore(conflicts, 20, 'conflicts');
  return (
    <OtherTitles.Provider value={titles}>
      {conflicts.length > 0 && (
        <section>
          <h2>{counted(conflicts.length, 'conflict')}</h2>
          <p class="muted">The merge stores each value that loses, and Conflicts can bring it back.</p>
          {firstConflicts.map((conflict) => (
            <ConflictView review={conflict} branches={conflict.branches} />
          ))}
          {more}
        </section>
      )}
      {renamed.length > 0 && (
        <section>
          <h2>Renamed, since both branches used the id</h2>
          {renamed.map(({ from, to }) => (
            <p>{`${from} becomes ${to}`}</p>
          ))}
        </section>
      )}
      {groups.map(({ heading, diffs }) =>
        diffs[0]?.change === 'modified' ? (
          <ChangedRecords key={heading} heading={heading} diffs={diffs} />
        ) : (
          <WholeRecords key={heading} heading={heading} diffs={diffs} />
        ),
      )}
    </OtherTitles.Provider>
  );
}

function ChangedRecords({ heading, diffs }: { heading: string; diffs: RecordDiff[] }): VNode {
  const [first, more] = useShowMore(diffs, 100, heading);
  return (
    <section>
      <h2>{heading}</h2>
      <ul class="panel rows">
        {first.map((diff) => (
          <li>
            <RecordChange diff={diff} names={Object.keys(diff.fields).filter((field) => field !== 'updated_at')} />
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}

/** Issues first. In each table, what happens to existing records comes before the new ones, which may be many. */
function groupsOf(changes: readonly RecordDiff[]): { heading: string; diffs: RecordDiff[] }[] {
  const tables = [...new Set(['issues', ...changes.map(({ table }) => table)])];
  const rank = ({ table, change }: RecordDiff): number => tables.indexOf(table) * ORDER.length + ORDER.indexOf(change);
  const sorted = changes.toSorted((first, second) => rank(first) - rank(second));
  return [...groupBy(sorted, rank).values()].map((diffs) => {
    const [{ table, change }] = diffs as [RecordDiff];
    const noun = recordNoun(table);
    const heading = counted(diffs.length, `${ADJECTIVES[change]} ${noun}`);
    return { heading: noun === 'row' ? `${heading} of ${table}` : heading, diffs };
  });
}
