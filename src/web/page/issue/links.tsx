import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import type { IssueDetails, LinkedIssue } from '../../../issues/views/types.js';
import { CAN_WRITE } from '../data/client.js';
import { issueLink } from '../data/route.js';
import { write } from '../data/write.js';
import { useBusy, useShowMore } from '../parts/controls.js';
import { textOf } from '../parts/format.js';
import { StageMark } from '../parts/marks.js';
import { type Send, useForm } from './forms/form.js';
import { AddLine } from './forms/inline-form.js';
import { idOfTyped, IssuePicker } from './forms/issue-picker.js';

/** `isIncoming` when the other issue is the link's `from`. `role` is what the other issue is to this one. */
const KINDS = {
  parent: { title: 'Parent', role: 'the parent of', type: 'parent', isIncoming: false },
  blocked_by: { title: 'Blocked by', role: 'a blocker of', type: 'blocks', isIncoming: true },
  blocks: { title: 'Blocks', role: 'blocked by', type: 'blocks', isIncoming: false },
  children: { title: 'Children', role: 'a child of', type: 'parent', isIncoming: true },
  related: { title: 'Related', role: 'related to', type: 'related', isIncoming: false },
  discovered_from: { title: 'Discovered from', role: 'the origin of', type: 'discovered-from', isIncoming: false },
};
type Kind = keyof typeof KINDS;
const NAMES = Object.keys(KINDS) as Kind[];

export function Links({ details, cards }: { details: IssueDetails; cards: readonly Card[] }): VNode | null {
  const { issue, links, waits_for: blockers } = details;
  const byId = useMemo(() => new Map(cards.map((card) => [card.id, card])), [cards]);
  const unlink = (kind: Kind, other: string): Promise<unknown> =>
    write('issues.unlink', linkOf(issue.id, kind, other), {
      done: () => `${other} is not ${KINDS[kind].role} ${issue.id} any more.`,
    });
  const inherited = blockers
    .filter(({ via }) => via)
    .map(({ id, title }) => ({ id, found: { title, status: 'open' as const } }));
  if (!CAN_WRITE && NAMES.every((kind) => links[kind].length === 0)) return null;
  return (
    <section>
      <h2>Links</h2>
      {NAMES.map((kind) => (
        <Group title={KINDS[kind].title} links={links[kind]} byId={byId} remove={(id) => unlink(kind, id)} />
      ))}
      <Group title="Also waits for, through a parent or a gate" links={inherited} byId={byId} />
      {CAN_WRITE && <NewLink id={issue.id} cards={cards} />}
    </section>
  );
}

function NewLink({ id, cards }: { id: string; cards: readonly Card[] }): VNode {
  // The kind alone is no draft, and it stays for the next link.
  const [chosen, setChosen] = useState('blocked_by');
  const form = useForm({ kind: 'link', id }, { values: { text: '', kind: chosen } });
  const kind = form.values.kind as Kind;
  const choose = (other: string): void => {
    setChosen(other);
    if (form.isDirty) form.set('kind', other);
  };
  const type = (text: string): void => (text === '' ? form.drop() : form.set('text', text));
  const send: Send = (options) =>
    write('issues.link', linkOf(id, kind, idOfTyped(cards, form.values.text ?? '')), {
      ...options,
      done: ({ from, to }) => `${KINDS[kind].isIncoming ? from : to} is ${KINDS[kind].role} ${id}.`,
    });
  return (
    <AddLine form={form} send={send}>
      <select aria-label="Kind of link" value={kind} onChange={(event) => choose(event.currentTarget.value)}>
        {NAMES.map((name) => (
          <option value={name}>{KINDS[name].title}</option>
        ))}
      </select>
      <IssuePicker
        required
        aria-label="An issue’s id"
        cards={cards}
        except={id}
        {...form.bind('text')}
        onInput={({ currentTarget }) => type((currentTarget as HTMLInputElement).value)}
        onPick={type}
      />
    </AddLine>
  );
}

function linkOf(id: string, kind: Kind, other: string): { from: string; type: string; to: string } {
  const { type, isIncoming } = KINDS[kind];
  return isIncoming ? { from: other, type, to: id } : { from: id, type, to: other };
}

interface GroupProps {
  title: string;
  links: LinkedIssue[];
  byId: ReadonlyMap<string, Card>;
  remove?: (id: string) => Promise<unknown>;
}

function Group({ title, links, byId, remove }: GroupProps): VNode | null {
  const [first, more] = useShowMore(links, 20, title);
  const [, run] = useBusy();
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
                <button class="quiet" aria-label={`Unlink ${id}`} title="Unlink" onClick={() => run(() => remove(id))}>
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
