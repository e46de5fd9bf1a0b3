import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import type { IssueDetails, LinkedIssue } from '../../../issues/views/types.js';
import { CAN_WRITE } from '../data/client.js';
import { issueLink } from '../data/route.js';
import { write } from '../data/write.js';
import { useShowMore } from '../parts/controls.js';
import { textOf } from '../parts/format.js';
import { StageMark } from '../parts/marks.js';
import { AddLine } from './add-line.js';

/** `isIncoming` when the other issue is the link's `from`. */
const KINDS = {
  parent: { title: 'Parent', type: 'parent', isIncoming: false },
  blocked_by: { title: 'Blocked by', type: 'blocks', isIncoming: true },
  blocks: { title: 'Blocks', type: 'blocks', isIncoming: false },
  children: { title: 'Children', type: 'parent', isIncoming: true },
  related: { title: 'Related', type: 'related', isIncoming: false },
  discovered_from: { title: 'Discovered from', type: 'discovered-from', isIncoming: false },
};
type Kind = keyof typeof KINDS;
const NAMES = Object.keys(KINDS) as Kind[];

export function Links({ details, cards }: { details: IssueDetails; cards: readonly Card[] }): VNode | null {
  const { issue, links, waits_for: blockers } = details;
  const [adding, setAdding] = useState<Kind>('blocked_by');
  const byId = useMemo(() => new Map(cards.map((card) => [card.id, card])), [cards]);
  const change = (name: 'issues.link' | 'issues.unlink', kind: Kind, other: string): Promise<unknown> => {
    const { type, isIncoming } = KINDS[kind];
    return write(name, isIncoming ? { from: other, type, to: issue.id } : { from: issue.id, type, to: other });
  };
  const inherited = blockers
    .filter(({ via }) => via)
    .map(({ id, title }) => ({ id, found: { title, status: 'open' as const } }));
  if (!CAN_WRITE && NAMES.every((kind) => links[kind].length === 0)) return null;
  return (
    <section>
      <h2>Links</h2>
      {NAMES.map((kind) => (
        <Group
          title={KINDS[kind].title}
          links={links[kind]}
          byId={byId}
          remove={(id) => change('issues.unlink', kind, id)}
        />
      ))}
      <Group title="Also waits for, through a parent or a gate" links={inherited} byId={byId} />
      <AddLine label="An issue’s id" add={(id) => change('issues.link', adding, id)}>
        <select
          aria-label="Kind of link"
          value={adding}
          onChange={(event) => setAdding(event.currentTarget.value as Kind)}
        >
          {NAMES.map((kind) => (
            <option value={kind}>{KINDS[kind].title}</option>
          ))}
        </select>
      </AddLine>
    </section>
  );
}

interface GroupProps {
  title: string;
  links: LinkedIssue[];
  byId: ReadonlyMap<string, Card>;
  remove?: (id: string) => Promise<unknown>;
}

function Group({ title, links, byId, remove }: GroupProps): VNode | null {
  const [first, more] = useShowMore(links, 20, title);
  if (links.length === 0) return null;
  return (
    <div>
      <h3>{title}</h3>
      <ul class="panel rows">
        {first.map(({ id, found }) => {
          const card = byId.get(id);
          return (
            <li class="row" key={id}>
              <span class="id">{id}</span>
              <span class="clip grow">
                {card ? <a href={issueLink(id)}>{card.title || id}</a> : textOf(found?.title)}
              </span>
              {card ? (
                <StageMark stage={card.stage} />
              ) : (
                <span class="muted">{textOf(found?.status ?? 'Unknown')}</span>
              )}
              {CAN_WRITE && remove && (
                <button class="quiet" aria-label={`Unlink ${id}`} title="Unlink" onClick={() => void remove(id)}>
                  ×
                </button>
              )}
            </li>
          );
        })}
      </ul>
      {more}
    </div>
  );
}
