import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { issueLink, type ScreenProps } from '../data/route.js';
import { Choice } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { StageMark } from '../parts/marks.js';
import { Empty } from '../parts/states.js';
import { type Drawing, drawGraph, NODE } from './layout.js';

const SCOPES: [string, string][] = [
  ['', 'Open issues'],
  ['all', 'Closed ones too'],
];

export function Graph({ cards, params }: ScreenProps): VNode {
  const showsAll = params.get('graph') === 'all';
  const drawing = useMemo(
    () => drawGraph(cards.filter(({ stage }) => showsAll || stage !== 'done')),
    [cards, showsAll],
  );
  const { nodes, chainLength, leftOut } = drawing;
  return (
    <section class="panel padded graph">
      <div class="row wrap">
        <h2 class="grow">Dependencies</h2>
        {chainLength > 0 && <span class="chain-key">Longest chain: {counted(chainLength, 'issue')}</span>}
        <Choice label="Issues in the graph" name="graph" params={params} options={SCOPES} />
      </div>
      {nodes.length === 0 ? (
        <Empty title="Nothing waits for anything" hint="Say what comes first with `sl issue link A blocks B`." />
      ) : (
        <Canvas drawing={drawing} />
      )}
      {leftOut > 0 && <p class="muted">Left out: {counted(leftOut, 'linked issue')}. Choose a spec to narrow it.</p>}
    </section>
  );
}

function Canvas({ drawing: { width, height, nodes, edges } }: { drawing: Drawing }): VNode {
  return (
    <div class="canvas">
      <svg width={width} height={height} aria-hidden="true">
        {edges.map(({ points, isOnChain }) => (
          <path d={arrowThrough(points)} data-chain={isOnChain} />
        ))}
      </svg>
      {nodes.map(({ card, x, y, isOnChain }) => (
        <a
          class="node"
          href={issueLink(card.id)}
          title={card.title}
          data-chain={isOnChain}
          style={{ left: `${x}px`, top: `${y}px`, width: `${NODE.width}px`, height: `${NODE.height}px` }}
        >
          <span class="row">
            <span class="id clip grow">{card.id}</span>
            <StageMark stage={card.stage} />
          </span>
          <span class="card-title">{card.title}</span>
        </a>
      ))}
    </div>
  );
}

/** Curves that leave and arrive level, and a head at the end. */
function arrowThrough(points: Drawing['edges'][number]['points']): string {
  const parts = points.map(({ x, y }, index) => {
    const before = points[index - 1];
    if (!before) return `M${x} ${y}`;
    const middle = (before.x + x) / 2;
    return `C${middle} ${before.y} ${middle} ${y} ${x} ${y}`;
  });
  return `${parts.join('')}m-6 -4l6 4l-6 4`;
}
