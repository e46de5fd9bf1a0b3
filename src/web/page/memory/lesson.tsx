import type { VNode } from 'preact';
import type { MemoryEntry } from '../../../model/memory-types.js';
import { escapeBlock, firstWords } from '../../../text/escape.js';
import { isTitleFromContent, roundedScore } from '../../../text/lesson.js';
import { CAN_WRITE } from '../data/client.js';
import { linkTo } from '../data/route.js';
import { write } from '../data/write.js';
import { useBusy } from '../parts/controls.js';
import { textOf, textsOf } from '../parts/format.js';
import { Tags, Time } from '../parts/marks.js';

const LETTERS_IN_TOAST = 60;

/** Agents get a lesson as plain text, so it is not read as Markdown here. */
export function Lesson({ entry }: { entry: MemoryEntry }): VNode {
  const successor = textOf(entry.superseded_by);
  return (
    <section class="panel padded">
      <div class="row">
        <span class="id clip">{entry.id}</span>
        <span class="tag" data-change={entry.status === 'promoted' ? 'added' : undefined}>
          {entry.status}
        </span>
        <span class="grow" />
        {CAN_WRITE && entry.status !== 'superseded' && <StatusButton entry={entry} />}
      </div>
      {!isTitleFromContent(entry) && <h2>{textOf(entry.title)}</h2>}
      <p class="lesson">{escapeBlock(entry.content).trim()}</p>
      {successor && (
        <p class="muted">
          Superseded by{' '}
          <a class="link" href={linkTo('memory', { q: successor })}>
            {successor}
          </a>
        </p>
      )}
      <div class="row wrap">
        <Tags names={textsOf(entry.tags)} />
        <span class="muted clip">
          Score {roundedScore(entry)} · {entry.scope === 'project' ? 'whole project' : textOf(entry.branch)}
        </span>
        <Time value={textOf(entry.updated_at)} />
      </div>
    </section>
  );
}

function StatusButton({ entry: { id, status, title, content } }: { entry: MemoryEntry }): VNode {
  const [isBusy, run] = useBusy();
  const [name, verb] =
    status === 'promoted' ? (['memory.demote', 'Demote'] as const) : (['memory.promote', 'Promote'] as const);
  const done = (): string => `${verb}d ${id}: ${firstWords(textOf(title) || textOf(content), LETTERS_IN_TOAST)}`;
  return (
    <button aria-disabled={isBusy} onClick={() => run(() => write(name, { id }, { done }))}>
      {verb}
    </button>
  );
}
