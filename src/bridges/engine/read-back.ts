// What became of the values that we sent. Only those fields' bases move, so an edit made there meanwhile is still news.
import type { Field, Fields, Refusals, SetField } from '../adapter.js';
import type { Link } from './link-store.js';
import { FIELDS, isSame, isSetField, setField, type Value, without } from './fields.js';
import type { IsEcho } from './translate.js';

/** After the service answered. A value that it did not take is noted, so that it is neither sent again nor erased. */
export function confirmSent(link: Link, read: Partial<Fields>, reasons: Refusals, isEcho: IsEcho): Link {
  const next = copyOf(link);
  for (const [field, sent] of sentValues(link)) {
    const [before, value = before] = [link.there[field], read[field]];
    let loss: string | undefined;
    if (isSetField(field)) {
      const { added, removed, dropped } = compareSets(link, field, value, isEcho);
      next.there[field] = [...without(link.there[field], removed), ...without(added, link.there[field])];
      if (dropped.length > 0) loss = `it dropped the change of ${dropped.join(', ')}`;
    } else {
      setField(next.there, field, value);
      const isRewritten = field === 'description' && value !== before;
      if (read[field] !== undefined && !isRewritten && !isEcho(field, sent, value)) loss = describeLoss(field, value);
    }
    setField(next.here, field, sent);
    const reason = reasons[field] ?? loss;
    if (reason === undefined) delete next.refused[field];
    else next.refused[field] = reason;
  }
  return next;
}

/**
 * After a kill or a lost reply. What is found there has arrived, and the rest is sent again. A new issue arrived
 * whole, so a value that is neither ours nor blank is somebody's edit since.
 */
export function recoverSent(link: Link, read: Partial<Fields>, isEcho: IsEcho): Link {
  const next = copyOf(link);
  const isNew = link.there.title === '';
  for (const [field, sent] of sentValues(link)) {
    const value = read[field];
    if (value === undefined || isSame(value, link.there[field])) continue;
    if (isSetField(field)) {
      const { added, removed } = compareSets(link, field, value, isEcho);
      for (const side of [next.here, next.there])
        side[field] = [...without(side[field], removed), ...without(added, side[field])];
    } else if (isNew || isEcho(field, sent, value)) {
      setField(next.here, field, sent);
      setField(next.there, field, isEcho(field, sent, value) ? value : sent);
    }
  }
  return next;
}

function compareSets(
  { here, there, sending }: Link,
  field: SetField,
  read: Value,
  isEcho: IsEcho,
): Record<'added' | 'removed' | 'dropped', string[]> {
  const [sent, found] = [sending?.[field] ?? [], Array.isArray(read) ? read : []];
  const [toAdd, toRemove] = [without(sent, there[field]), without(here[field], sent)];
  const [absent, removed] = [without(toAdd, found), without(toRemove, found)];
  return {
    added: without(toAdd, absent),
    removed,
    dropped: [...absent.filter((item) => !isEcho(field, [item], found)), ...without(toRemove, removed)],
  };
}

function sentValues({ sending = {} }: Link): [Field, Value][] {
  return FIELDS.flatMap((field) => (sending[field] === undefined ? [] : [[field, sending[field]] as [Field, Value]]));
}

function copyOf(link: Link): Link {
  const { here, there, refused } = link;
  return { ...link, here: { ...here }, there: { ...there }, refused: { ...refused }, sending: undefined };
}

function describeLoss(field: Field, value: Value): string {
  if (field === 'description') return 'it kept the earlier text';
  return value === '' ? 'it has none there' : `it is ${String(value)} there`;
}
