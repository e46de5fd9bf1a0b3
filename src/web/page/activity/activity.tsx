import type { VNode } from 'preact';
import { groupBy } from '../../../../merge/multimap.js';
import type { Activity as Entry } from '../../../issues/views/board/activity.js';
import { MODE } from '../data/client.js';
import { useRead } from '../data/live.js';
import { usePlace } from '../data/place.js';
import type { ScreenProps } from '../data/route.js';
import { RecordChange } from '../parts/changes.js';
import { SearchBox, Toolbar } from '../parts/controls.js';
import { counted, dateOf } from '../parts/format.js';
import { Person, Time } from '../parts/marks.js';
import { MissingHistory } from '../parts/missing-history.js';
import { Empty, Pending } from '../parts/states.js';
import { Branches } from './branches.js';
import { Review } from './review.js';

const STEP = 30;

export function Activity({ params }: ScreenProps): VNode {
  const branch = params.get('branch');
  return branch && MODE !== 'snapshot' ? <Review key={branch} name={branch} /> : <Log params={params} />;
}

function Log({ params }: Pick<ScreenProps, 'params'>): VNode {
  const [limit, setLimit] = usePlace('commits', STEP);
  const loaded = useRead('board.activity', { limit, author: params.get('author') || undefined });
  const entries = loaded.value;
  const days = groupBy(entries ?? [], ({ date }) => dateOf(Date.parse(date) || 0));
  return (
    <div class="narrow stack">
      <Toolbar title="Activity">
        <SearchBox label="Filter by author" name="author" params={params} />
      </Toolbar>
      {MODE !== 'snapshot' && <Branches />}
      {!entries && <Pending of={loaded} />}
      {entries?.length === 0 && (
        <Empty title="No activity to show" hint="Each change appears here, with who made it." />
      )}
      {[...days].map(([day, commits]) => (
        <section key={day}>
          <h2>{day}</h2>
          <ol class="panel rows">
            {commits.map((entry) => (
              <Commit key={entry.commit} entry={entry} />
            ))}
          </ol>
        </section>
      ))}
      {entries?.length === limit && (
        <button class="quiet more" onClick={() => setLimit(limit + STEP)}>
          Show earlier
        </button>
      )}
      {entries && entries.length < limit && <MissingHistory />}
    </div>
  );
}

function Commit({ entry }: { entry: Entry }): VNode {
  const { commit, author, date, message, changes, more } = entry;
  const short = commit.slice(0, 8);
  return (
    <li class="commit">
      <p class="row">
        <Person name={author} />
        <span class="muted clip grow">{message.split('\n')[0]?.replace(' [skip ci]', '')}</span>
        <Time value={date} />
      </p>
      {changes.map((diff) => (
        <RecordChange diff={diff} />
      ))}
      {more > 0 && (
        <p class="change muted">
          and {counted(more, 'more record')}, which <code>{`sl diff ${short}~1 ${short}`}</code> shows
        </p>
      )}
    </li>
  );
}
