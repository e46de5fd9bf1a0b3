import type { VNode } from 'preact';
import { useRead } from '../data/live.js';
import { linkTo, type ScreenProps } from '../data/route.js';
import { Toolbar, useShowMore } from '../parts/controls.js';
import { numberText } from '../parts/format.js';
import { Empty, Pending } from '../parts/states.js';
import { ConflictView } from './conflict.js';

/** With `id`, only that conflict or those of that record. */
export function Conflicts({ params }: ScreenProps): VNode {
  const id = params.get('id');
  const loaded = useRead('conflicts.review', {});
  const all = loaded.value ?? [];
  const shown = all.filter(({ conflict }) => !id || conflict.id === id || conflict.record_id === id);
  const [first, more] = useShowMore(shown, 20);
  return (
    <div class="narrow stack">
      <Toolbar title="Conflicts">
        {id && (
          <a class="review-link" href={linkTo('conflicts')}>
            All conflicts{loaded.value && ` (${numberText(all.length)})`}
          </a>
        )}
      </Toolbar>
      {!loaded.value && <Pending of={loaded} />}
      {loaded.value && shown.length === 0 && (
        <Empty
          title={id ? `No conflicts are left for ${id}` : 'No conflicts'}
          hint={
            id
              ? '`sl conflicts list --all` has the decided ones too.'
              : 'When two people change the same value, both versions wait here.'
          }
        />
      )}
      {first.map((review) => (
        <ConflictView key={review.conflict.id} review={review} />
      ))}
      {more}
    </div>
  );
}
