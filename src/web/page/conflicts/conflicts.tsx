import type { VNode } from 'preact';
import { useRead } from '../data/live.js';
import { Toolbar, useShowMore } from '../parts/controls.js';
import { Empty, Pending } from '../parts/states.js';
import { ConflictView } from './conflict.js';

export function Conflicts(): VNode {
  const loaded = useRead('conflicts.review', {});
  const [first, more] = useShowMore(loaded.value ?? [], 20);
  return (
    <div class="narrow stack">
      <Toolbar title="Conflicts" />
      {!loaded.value && <Pending of={loaded} />}
      {loaded.value?.length === 0 && (
        <Empty title="No conflicts" hint="When two people change the same value, both versions wait here." />
      )}
      {first.map((review) => (
        <ConflictView key={review.conflict.id} review={review} />
      ))}
      {more}
    </div>
  );
}
