import type { VNode } from 'preact';
import type { EpicProgress } from '../../../issues/views/plan/types.js';
import { Meter } from '../parts/marks.js';

/** Where there is nothing to count, an empty bar would read as 0%. */
export function EpicFigure({ progress }: { progress: Pick<EpicProgress, 'closed' | 'total' | 'in_progress'> }): VNode {
  const { closed, total, in_progress: active } = progress;
  if (total === 0) return <span class="muted figure">No issues</span>;
  return (
    <span class="row figure" title="Closed issues, of all at any depth">
      <Meter done={closed} active={active} total={total} />
      <span class="muted">{`${closed}/${total}`}</span>
    </span>
  );
}
