import type { VNode } from 'preact';
import type { MemoryEntry } from '../../../model/memory-types.js';
import { CAN_WRITE } from '../data/client.js';
import { useRead } from '../data/live.js';
import type { ScreenProps } from '../data/route.js';
import { write } from '../data/write.js';
import { Choice, SearchBox, Toolbar, useBusy, useShowMore } from '../parts/controls.js';
import { textOf, textsOf } from '../parts/format.js';
import { Markdown } from '../parts/markdown.js';
import { Tags, Time } from '../parts/marks.js';
import { matching } from '../parts/matching.js';
import { Empty, Pending } from '../parts/states.js';

const STATUSES = ['promoted', 'observed', 'superseded', 'discarded'];
const NO_ENTRIES = {
  title: 'Nothing remembered yet',
  hint: 'Keep what agents should know with `sl remember "A fact"`.',
};
const NO_MATCH = { title: 'No entry matches', hint: 'Try fewer words, or any status.' };

export function Memory({ params }: ScreenProps): VNode {
  const loaded = useRead('memory.list', { status: STATUSES });
  const status = params.get('status');
  const ofStatus = (loaded.value ?? []).filter((entry) => !status || entry.status === status);
  const entries = matching(ofStatus, params.get('q') ?? '', ({ title, content, tags }) =>
    textsOf([title, content, tags]),
  );
  const [first, more] = useShowMore(entries, 30);
  const options = STATUSES.map((name): [string, string] => [name, name]);
  return (
    <div class="narrow stack">
      <Toolbar title="Memory">
        <SearchBox label="Search memory" name="q" params={params} />
        <Choice label="Status" name="status" params={params} options={[['', 'Any status'], ...options]} />
      </Toolbar>
      {!loaded.value && <Pending of={loaded} />}
      {loaded.value && entries.length === 0 && <Empty {...(loaded.value.length === 0 ? NO_ENTRIES : NO_MATCH)} />}
      {first.map((entry) => (
        <Entry key={entry.id} entry={entry} />
      ))}
      {more}
    </div>
  );
}

function Entry({ entry }: { entry: MemoryEntry }): VNode {
  const [isBusy, run] = useBusy();
  const [title, content] = [textOf(entry.title), textOf(entry.content)];
  const isPromoted = entry.status === 'promoted';
  // A title that nobody gave is the start of the content.
  const hasOwnTitle = !content.startsWith(title.replace(/(?:…|\.{3})$/, ''));
  const flip = (): Promise<unknown> => write(isPromoted ? 'memory.demote' : 'memory.promote', { id: entry.id });
  return (
    <section class="panel padded">
      {hasOwnTitle && <h2>{title}</h2>}
      <Markdown text={content} />
      <div class="row wrap">
        <span class="tag" data-change={isPromoted ? 'added' : undefined}>
          {textOf(entry.status)}
        </span>
        <Tags names={textsOf(entry.tags)} />
        <span class="muted clip">
          Score {textOf(entry.score)} · {entry.scope === 'project' ? 'whole project' : textOf(entry.branch)} ·
        </span>
        <span class="grow">
          <Time value={textOf(entry.updated_at)} />
        </span>
        {CAN_WRITE && entry.status !== 'superseded' && (
          <button aria-disabled={isBusy} onClick={() => run(flip)}>
            {isPromoted ? 'Demote' : 'Promote'}
          </button>
        )}
      </div>
    </section>
  );
}
