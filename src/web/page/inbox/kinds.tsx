// How each kind of item is shown.
import type { FunctionComponent, VNode } from 'preact';
import { dueText } from '../../../issues/views/field-text.js';
import type { InboxItem } from '../../../team/types.js';
import { issueLink, linkTo } from '../data/route.js';
import { Command } from '../parts/command.js';
import { useShowMore } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { Markdown } from '../parts/markdown.js';
import type { Row } from './rows.js';
import { Answer, Approve, ClearOne, Decide, Free, MoveDate } from './steps.js';

interface BodyProps {
  row: Row;
  isOnMain: boolean;
  /** A data branch may lack an issue of main's. */
  hasScreen: (id: string) => boolean;
}

export interface Kind {
  heading: string;
  /** What happened at the item's time. Without it, the body tells the time. */
  when?: string;
  Body: FunctionComponent<BodyProps>;
  Step?: FunctionComponent<{ row: Row }>;
}

const HELD_AT_FIRST = 5;

/** In the order of `sl inbox`. */
export const KINDS: Record<InboxItem['kind'], Kind> = {
  question: { heading: 'Questions', when: 'asked', Body: Message, Step: Answer },
  answer: { heading: 'Answers', when: 'answered', Body: Message, Step: ClearOne },
  review: { heading: 'Reviews', when: 'submitted', Body: Review, Step: Decide },
  conflict: { heading: 'Conflicts', when: 'clashed', Body: Conflict },
  gate: { heading: 'Gates', when: 'created', Body: Gate, Step: Approve },
  expired: { heading: 'Ended leases', when: 'had it until', Body: Plain, Step: Free },
  overdue: { heading: 'Overdue', Body: Overdue, Step: MoveDate },
  mention: { heading: 'Mentions', when: 'wrote', Body: Message, Step: ClearOne },
};

function Plain({ row }: BodyProps): VNode {
  return <p>{row.text}</p>;
}

function Message({ row: { question, text, mentions } }: BodyProps): VNode {
  return (
    <>
      {question && <p class="muted clip">You asked: {question}</p>}
      <Markdown text={text} mentions={mentions} />
    </>
  );
}

function Review({ row: { review } }: BodyProps): VNode | null {
  if (!review) return null;
  const { branch, commit, pr, command } = review;
  return (
    <>
      <p>
        The branch <code>{branch}</code>, at <code>{commit}</code>
      </p>
      {pr && (
        <p>
          <a class="link" href={pr} target="_blank" rel="noopener noreferrer">
            {pr}
          </a>
        </p>
      )}
      {!pr && command && (
        <p>
          To read it, run <Command text={command} />
        </p>
      )}
    </>
  );
}

function Conflict({ row: { text, ref = '' }, isOnMain }: BodyProps): VNode {
  return (
    <>
      <p>{text}</p>
      {isOnMain ? (
        <p>
          <a class="link" href={linkTo('conflicts', { id: ref })}>
            See both versions
          </a>
        </p>
      ) : (
        <p class="muted">
          To see both versions, first run <Command text="sl branch switch main" />
        </p>
      )}
    </>
  );
}

function Gate({ row: { id: gate, holds = [], approvers = [] }, hasScreen }: BodyProps): VNode {
  const [shown, more] = useShowMore(holds, HELD_AT_FIRST, gate);
  return (
    <>
      <p>
        It waits for {approvers.join(' or ') || 'anyone'} to approve, and holds{' '}
        {holds.length > 0 ? `back ${counted(holds.length, 'issue')}:` : 'nothing back.'}
      </p>
      <ul>
        {shown.map(({ id, title }) => (
          <li class="clip">
            <a href={hasScreen(id) ? issueLink(id) : undefined}>
              <span class="id">{id}</span> {title}
            </a>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

function Overdue({ row: { by, at } }: BodyProps): VNode {
  return (
    <p>
      It was due {dueText(at)}
      {by === null && ', and nobody has it'}.
    </p>
  );
}
