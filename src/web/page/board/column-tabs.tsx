// On a narrow screen the columns scroll sideways. These tabs say what the others hold, and lead there.
import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Stage } from '../../../issues/views/board/types.js';
import { useCell } from '../data/cell.js';
import { route } from '../data/route.js';
import { numberText, STAGE_NAMES } from '../parts/format.js';

interface Props {
  box: RefObject<HTMLElement | null>;
  /** In the order of the columns. */
  counts: [Stage, number][];
}

const MOST_USEFUL: Stage[] = ['ready', 'in_progress', 'in_review', 'blocked', 'done'];
/** As in board.css. Asking the box would lay the page out once for each lane. */
const SCROLLS = matchMedia('(width < 1100px)');

export function ColumnTabs({ box, counts }: Props): VNode {
  const [shown, setShown] = useState<number>();
  const slideTo = (index: number): void => {
    const [first, column] = [0, index].map((at) => box.current?.children[at] as HTMLElement | undefined);
    if (first && column) box.current?.scrollTo({ left: column.offsetLeft - first.offsetLeft });
    setShown(index);
  };
  useLayoutEffect(() => {
    const columns = box.current;
    const onScroll = (): void => setShown((last) => (columns ? indexInView(columns, last) : last));
    columns?.addEventListener('scroll', onScroll);
    return () => columns?.removeEventListener('scroll', onScroll);
  }, []);
  // At first, and when a filter has emptied the column in view.
  useLayoutEffect(() => {
    if (!SCROLLS.matches || (shown !== undefined && counts[shown]?.[1])) return;
    const indexes = MOST_USEFUL.map((wanted) => counts.findIndex(([stage, count]) => stage === wanted && count > 0));
    slideTo(indexes.find((index) => index >= 0) ?? 0);
  }, [useCell(route)]);
  const jumpTo = (index: number): void => {
    slideTo(index);
    box.current?.children[index]?.firstElementChild?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  };
  return (
    <div class="column-tabs" role="group" aria-label="Columns">
      {counts.map(([stage, count], index) => (
        <button data-stage={stage} aria-current={index === (shown ?? 0)} onClick={() => jumpTo(index)}>
          <b>{numberText(count)}</b> {STAGE_NAMES[stage]}
        </button>
      ))}
    </div>
  );
}

/** A tablet shows several columns, so the last one that was chosen counts while it is whole. */
function indexInView(box: HTMLElement, last: number | undefined): number | undefined {
  const view = box.getBoundingClientRect();
  const whole = Array.from(box.children).flatMap((column, index) => {
    const { left, right } = column.getBoundingClientRect();
    return left >= view.left - 1 && right <= view.right + 1 ? index : [];
  });
  return whole.find((index) => index === last) ?? whole[0] ?? last;
}
