import type { VNode } from 'preact';
import { useRead } from '../data/live.js';
import { usePlace } from '../data/place.js';
import { linkTo, type ScreenProps } from '../data/route.js';
import { Toolbar } from '../parts/controls.js';
import { Empty, Pending } from '../parts/states.js';
import { ConflictView } from './conflict.js';

const STEP = 20;

/** With `id`, only that conflict or those of that record. */
export function Conflicts({ params }: ScreenProps): VNode {
  const id = params.get('id') || undefined;
  const [count, setCount] = usePlace('conflicts', STEP);
  // One more than is shown tells whether there are more.
  const loaded = useRead('conflicts.review', { id, limit: count + 1 });
  const reviews = loaded.input?.id === id ? loaded.value : undefined;
  return (
    <div class="narrow stack">
      <Toolbar title="Conflicts">
        {id && (
          <a class="review-link" href={linkTo('conflicts')}>
            All conflicts
          </a>
        )}
      </Toolbar>
      {!reviews && <Pending of={loaded} />}
      {reviews?.length === 0 && (
        <Empty
          title={id ? `No conflicts are left for ${id}` : 'No conflicts'}
          hint={
            id
              ? '`sl conflicts list --all` has the decided ones too.'
              : 'When two people change the same value, both versions wait here.'
          }
        />
      )}
      {reviews?.slice(0, count).map((review) => (
        <ConflictView key={review.conflict.id} review={review} />
      ))}
      {reviews && reviews.length === loaded.input?.limit && (
        <button class="quiet more" onClick={() => setCount(count + STEP)}>
          Show more
        </button>
      )}
    </div>
  );
}
