// The small marks that appear on every screen.
import type { ComponentChild, VNode } from 'preact';
import type { Stage } from '../../../issues/views/board/types.js';
import { isOverdue } from '../../../issues/rules/due.js';
import { dueText } from '../../../issues/views/field-text.js';
import { nameKey } from '../../../text/name-key.js';
import { ageOf, momentOf, STAGE_NAMES } from './format.js';

export function StageMark({ stage }: { stage: Stage }): VNode {
  return (
    <span class="stage" data-stage={stage}>
      {STAGE_NAMES[stage]}
    </span>
  );
}

export function Priority({ value }: { value: number }): VNode {
  return (
    <span class="priority" data-priority={value}>
      P{value}
    </span>
  );
}

export function Person({ name }: { name: string }): VNode {
  const hue = Array.from(nameKey(name)).reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360, 0);
  return (
    <span class="person">
      <span class="avatar" style={{ '--hue': hue }} data-letter={Array.from(name)[0]} aria-hidden="true" />
      <span class="clip">{name}</span>
    </span>
  );
}

export function Time({ value }: { value: number | string }): VNode | null {
  const time = typeof value === 'number' ? value : Date.parse(value);
  if (!time) return null;
  return (
    <time class="muted" dateTime={new Date(time).toISOString()} title={momentOf(time)}>
      {ageOf(time)}
    </time>
  );
}

/** A bare one stands under a heading, and has room for the day alone. */
export function Due(props: { value: string | undefined; isClosed?: boolean; isBare?: boolean }): VNode {
  const isLate = isOverdue({ status: props.isClosed ? 'closed' : 'open', due_at: props.value });
  const date = dueText(props.value);
  const text = `${isLate ? 'Overdue' : 'Due'} ${date}`;
  return (
    <span class={isLate ? 'tag attention' : 'tag'} title={text}>
      {props.isBare ? `${date.split(' ')[0]}${isLate ? ' !' : ''}` : text}
    </span>
  );
}

export function Tags({ names }: { names: readonly string[] }): VNode {
  return (
    <span class="tags">
      {names.map((name) => (
        <span class="tag clip">{name}</span>
      ))}
    </span>
  );
}

export function Meter({ done, active = 0, total }: { done: number; active?: number; total: number }): VNode {
  const share = (count: number): { width: string } => ({ width: `${(100 * count) / (total || 1)}%` });
  return (
    <span class="meter" role="img" aria-label={`${done} of ${total} done`}>
      <span data-stage="done" style={share(done)} />
      <span data-stage="in_progress" style={share(active)} />
    </span>
  );
}

export function Pairs({ pairs }: { pairs: [string, ComponentChild][] }): VNode {
  return (
    <dl class="fields">
      {pairs.map(([name, value]) => (
        <>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </>
      ))}
    </dl>
  );
}
