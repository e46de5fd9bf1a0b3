import type { VNode } from 'preact';
import type { Card } from '../../../issues/views/board/types.js';
import { CAN_WRITE } from '../data/client.js';
import { issueLink, type ScreenProps } from '../data/route.js';
import { Toolbar, useShowMore } from '../parts/controls.js';
import { Person, Time } from '../parts/marks.js';
import { Banner, Empty, Pending } from '../parts/states.js';
import { leaveOnEscape, useRowKeys } from './keys.js';
import { type Kind, KINDS } from './kinds.js';
import { type Row, useRows } from './rows.js';
import { Clear, ClearOne } from './steps.js';
import { useInbox } from './use-inbox.js';

const ROWS_AT_FIRST = 10;
const NOTHING = {
  title: 'Nothing needs you',
  hint: 'Questions, reviews, gates and what is late appear here, as of the last sync.',
};

export function Inbox({ cards }: ScreenProps): VNode {
  const loaded = useInbox();
  const { actor, branch = null, entries } = loaded.value ?? {};
  const rows = useRows(entries, cards);
  useRowKeys();
  const groups = Object.entries(KINDS)
    .map(([name, kind]) => ({ kind, rows: rows.filter((row) => row.kind === name) }))
    .filter((group) => group.rows.length > 0);
  return (
    <div class="narrow stack inbox" onKeyDown={leaveOnEscape}>
      <Toolbar title="Inbox">
        {actor && (
          <span class="row">
            <span class="muted">For</span> <Person name={actor} />
          </span>
        )}
      </Toolbar>
      {(!loaded.value || loaded.error) && <Pending of={loaded} />}
      {branch !== null && (
        <Banner
          tone="warning"
          message="This is the inbox of main, and what you do here goes to main."
          hint={`Links open an issue as ${branch} has it.`}
        />
      )}
      {loaded.value && rows.length === 0 && <Empty {...NOTHING} />}
      {groups.map((group) => (
        <Group key={group.kind.heading} {...group} cards={cards} isOnMain={branch === null} />
      ))}
    </div>
  );
}

interface GroupProps {
  kind: Kind;
  rows: Row[];
  cards: readonly Card[];
  isOnMain: boolean;
}

function Group({ kind: { heading, when, Body, Step }, rows, cards, isOnMain }: GroupProps): VNode {
  const [shown, more] = useShowMore(rows, ROWS_AT_FIRST, heading);
  const hasScreen = (id: string): boolean => id !== '' && (isOnMain || cards.some((card) => card.id === id));
  return (
    <section aria-label={heading}>
      <div class="row inbox-heading">
        <h2 class="grow">
          {heading}
          <span class="count">{rows.filter(({ isOver }) => !isOver).length}</span>
        </h2>
        {CAN_WRITE && Step === ClearOne && shown.length > 1 && <Clear rows={shown} />}
      </div>
      <ul class="panel">
        {shown.map((row) => (
          <li key={row.key} class="inbox-row">
            <Subject row={row} href={hasScreen(row.id) ? issueLink(row.id) : undefined} />
            <p class="row wrap inbox-source">
              {row.by !== null && <Person name={row.by} />}
              {when && Date.parse(row.at) > 0 && (
                <span class="muted">
                  {when} <Time value={row.at} />
                </span>
              )}
            </p>
            <div class="inbox-body">
              <Body row={row} isOnMain={isOnMain} hasScreen={hasScreen} />
            </div>
            {CAN_WRITE && Step && <Step row={row} />}
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}

function Subject({ row: { id, title }, href }: { row: Row; href: string | undefined }): VNode {
  return (
    <a class="inbox-subject" href={href} tabIndex={href ? undefined : -1}>
      {id && <span class="id">{id}</span>} {title || (!id && 'Not on an issue')}
      {id && !href && <span class="tag">Only on main</span>}
    </a>
  );
}
