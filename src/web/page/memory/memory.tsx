import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { MEMORY_STATUSES, type MemoryEntry } from '../../../model/memory-types.js';
import { useRead } from '../data/live.js';
import type { ScreenProps } from '../data/route.js';
import { Choice, SearchBox, Toolbar, useShowMore } from '../parts/controls.js';
import { textsOf } from '../parts/format.js';
import { matching } from '../parts/matching.js';
import { Empty, Pending } from '../parts/states.js';
import { Lesson } from './lesson.js';

const NO_ENTRIES = {
  title: 'Nothing remembered yet',
  hint: 'Keep what agents should know with `sl remember "A fact"`.',
};
const NO_MATCH = { title: 'No entry matches', hint: 'Try fewer words, or any status.' };

export function Memory({ params }: ScreenProps): VNode {
  const loaded = useRead('memory.list', { status: [...MEMORY_STATUSES] });
  const [all, status] = [loaded.value ?? [], params.get('status')];
  const ofStatus = all.filter((entry) => !status || entry.status === status);
  const wanted = matching(ofStatus, params.get('q') ?? '', ({ id, title, content, tags }) =>
    textsOf([id, title, content, tags]),
  );
  const entries = useSteadyOrder(all, wanted, params.toString());
  const [first, more] = useShowMore(entries, 30);
  const options = MEMORY_STATUSES.map((name): [string, string] => [name, name]);
  return (
    <div class="narrow stack">
      <Toolbar title="Memory">
        <SearchBox label="Search memory" name="q" params={params} />
        <Choice label="Status" name="status" params={params} options={[['', 'Any status'], ...options]} />
      </Toolbar>
      {!loaded.value && <Pending of={loaded} />}
      {loaded.value && entries.length === 0 && <Empty {...(all.length === 0 ? NO_ENTRIES : NO_MATCH)} />}
      {first.map((entry) => (
        <Lesson key={entry.id} entry={entry} />
      ))}
      {more}
    </div>
  );
}

/** Until the filter changes, a lesson keeps its place, whatever its status becomes. New ones come last. */
function useSteadyOrder(all: readonly MemoryEntry[], wanted: readonly MemoryEntry[], filter: string): MemoryEntry[] {
  const ids = useMemo(() => new Set<string>(), [filter]);
  for (const { id } of wanted) ids.add(id);
  const byId = new Map(all.map((entry) => [entry.id, entry]));
  return [...ids].flatMap((id) => byId.get(id) ?? []);
}
