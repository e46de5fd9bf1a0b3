import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { usePlace } from '../data/place.js';
import { issueLink } from '../data/route.js';
import { Choice } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { StageMark } from '../parts/marks.js';
import { matchingCards } from '../parts/matching.js';
import { Empty } from '../parts/states.js';
import { type Drawing, drawGraph, NODE, type Point } from './layout.js';
import type { Item, LedgerPlan } from './ledger-plan.js';
import { aroundLink, GraphLinks } from './links.js';
import { type Scope, scopeOf, type Subject } from './scope.js';
import { Viewport } from './viewport.js';

interface Props {
  plan: LedgerPlan;
  subject: Subject;
}

const SCOPES: [string, string][] = [
  ['', 'Open issues'],
  ['all', 'Closed ones too'],
];

export function Graph({ plan, subject, params }: Props & { params: URLSearchParams }): VNode {
  const key = JSON.stringify(subject);
  const scope = useMemo(() => scopeOf(plan, subject), [plan, key]);
  const drawing = useMemo(() => drawGraph(plan, scope), [scope]);
  const { withClosed } = subject;
  const itemsOf = (ids: string[]): Item[] => ids.flatMap((id) => plan.itemOf(id) ?? []);
  return (
    <section class="panel padded graph">
      <Picker plan={plan} subject={subject}>
        {scope.withClosed === withClosed && (
          <Choice label="Issues in the graph" name="graph" params={params} options={SCOPES} />
        )}
      </Picker>
      {scope.inCycles.length > 0 && (
        <>
          <h3 class="alarm">
            In a cycle, so never ready. <code>sl issue cycles</code> shows the links.
          </h3>
          <GraphLinks name="In a cycle" items={itemsOf(scope.inCycles)} withClosed={withClosed} />
        </>
      )}
      {drawing.nodes.length === 0 ? (
        <Empty title="Nothing waits for anything" hint="Say what comes first with `sl issue link A blocks B`." />
      ) : (
        <Viewport
          key={key}
          width={drawing.width}
          height={drawing.height}
          legend={<Legend scope={scope} drawing={drawing} />}
        >
          <svg width={drawing.width} height={drawing.height} aria-hidden="true">
            {drawing.edges.map(({ points, isOnChain, isThroughParent }) => (
              <g data-chain={isOnChain}>
                <path d={curveThrough(points)} data-through-parent={isThroughParent} />
                <path d={headAt(points)} />
              </g>
            ))}
          </svg>
          {drawing.nodes.map((node) => (
            <Node key={node.id} node={node} plan={plan} subject={subject} />
          ))}
        </Viewport>
      )}
      {drawing.notDrawn.length > 0 && (
        <>
          <h3>{`Not drawn: ${counted(drawing.notDrawn.length, 'issue')}. Choose one to see the graph around it.`}</h3>
          <GraphLinks name="Not drawn" items={itemsOf(drawing.notDrawn)} withClosed={withClosed} />
        </>
      )}
    </section>
  );
}

/** The heading, with a search among all issues. Enter takes the first match. */
function Picker({ plan, subject, children }: Props & { children: VNode | false }): VNode {
  const [words, setWords] = usePlace('draw around', '');
  const found = useMemo(() => (words.trim() ? matchingCards(plan.cards, words) : undefined), [plan, words]);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    const first = plan.byId.get(words.trim()) ?? found?.[0];
    if (first) location.assign(aroundLink(first.id, subject.withClosed));
  };
  return (
    <>
      <div class="row wrap">
        <h2 class="grow">Dependencies</h2>
        {children}
        <form onSubmit={onSubmit}>
          <input
            type="search"
            aria-label="Draw around an issue"
            placeholder="Draw around an issue"
            value={words}
            onInput={(event) => setWords(event.currentTarget.value)}
          />
        </form>
      </div>
      {found?.length === 0 && (
        <p class="muted" role="status">
          No issue matches.
        </p>
      )}
      {found && found.length > 0 && <GraphLinks name="Matches" items={found} withClosed={subject.withClosed} />}
    </>
  );
}

function Legend({ scope: { chain }, drawing }: { scope: Scope; drawing: Drawing }): VNode {
  const selfClosing = chain.ids.length - chain.length;
  return (
    <>
      {chain.length > 1 && (
        <span class="chain-key" title="The most issues that must be done one after another">
          {`Longest chain: ${counted(chain.ids.length, 'issue')}`}
          {selfClosing > 0 && `, with ${counted(selfClosing, 'self-closing parent')} among them`}
        </span>
      )}
      {drawing.edges.some(({ isThroughParent }) => isThroughParent) && <span class="parent-key">Through a parent</span>}
    </>
  );
}

function Node({ node, plan, subject }: Props & { node: Drawing['nodes'][number] }): VNode | null {
  const { id, x, y, isOnChain, beyond } = node;
  const item = plan.itemOf(id);
  if (!item) return null;
  const { title, stage, spec } = item;
  const isFocus = id === subject.around;
  const home = subject.spec ?? plan.byId.get(subject.around ?? subject.epic ?? '')?.spec;
  const elsewhere = spec === undefined ? 'another project' : home !== undefined && spec !== home && spec;
  const onward = beyond > 0 ? `${beyond} more linked to ${id}` : `Draw around ${id}`;
  return (
    <div
      class="node"
      data-id={id}
      data-chain={isOnChain}
      aria-current={isFocus}
      style={{ left: `${x}px`, top: `${y}px`, width: `${NODE.width}px`, height: `${NODE.height}px` }}
    >
      <a class="node-issue" href={spec === undefined ? undefined : issueLink(id)} title={title}>
        <span class="row">
          <span class="id clip grow">{id}</span>
          {spec !== undefined && <StageMark stage={stage} />}
        </span>
        <span class={elsewhere ? 'clip' : 'card-title'}>{title}</span>
        {elsewhere && <span class="muted clip node-spec">In {elsewhere}</span>}
      </a>
      {!isFocus && (
        <a
          class="node-onward"
          href={aroundLink(id, subject.withClosed)}
          aria-label={onward}
          title={onward}
          data-beyond={beyond > 0}
        >
          {beyond > 0 ? `+${beyond}` : '›'}
        </a>
      )}
    </div>
  );
}

/** Curves that leave and arrive level. */
function curveThrough(points: readonly Point[]): string {
  const parts = points.map(({ x, y }, index) => {
    const before = points[index - 1];
    if (!before) return `M${x} ${y}`;
    const middle = (before.x + x) / 2;
    return `C${middle} ${before.y} ${middle} ${y} ${x} ${y}`;
  });
  return parts.join('');
}

function headAt(points: readonly Point[]): string {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return '';
  const length = tip.x < before.x ? -6 : 6;
  return `M${tip.x - length} ${tip.y - 4}l${length} 4l${-length} 4`;
}
