import type { VNode } from 'preact';
import { linkTo } from '../data/route.js';
import { useShowMore } from '../parts/controls.js';
import { StageMark } from '../parts/marks.js';
import type { Item } from './ledger-plan.js';

export function aroundLink(id: string, withClosed = false): string {
  return linkTo('plan', { around: id, ...(withClosed && { graph: 'all' }) });
}

interface Props {
  name: string;
  items: readonly Item[];
  withClosed: boolean;
}

/** Issues, each a link to the graph around it. */
export function GraphLinks({ name, items, withClosed }: Props): VNode {
  const [first, more] = useShowMore(items, 8, name);
  return (
    <>
      <ul class="graph-links" aria-label={name}>
        {first.map(({ id, title, stage }) => (
          <li key={id}>
            <a class="row" href={aroundLink(id, withClosed)}>
              <span class="id clip">{id}</span>
              <span class="clip grow">{title}</span>
              <StageMark stage={stage} />
            </a>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
