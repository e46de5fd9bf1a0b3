import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Card } from '../../../issues/views/board/types.js';
import { usePlace } from '../data/place.js';
import { type ScreenProps, setParams } from '../data/route.js';
import { numberText } from './format.js';

interface ParamProps {
  label: string;
  name: string;
  params: URLSearchParams;
}

/** A choice that is kept in the URL. */
export function Choice({ label, name, params, options }: ParamProps & { options: [string, string][] }): VNode {
  const value = params.get(name) ?? '';
  const isKnown = options.some(([other]) => other === value);
  return (
    <select aria-label={label} value={value} onChange={(event) => setParams({ [name]: event.currentTarget.value })}>
      {(isKnown ? options : [...options, [value, value]]).map(([other, text]) => (
        <option value={other}>{text}</option>
      ))}
    </select>
  );
}

export function SearchBox({ label, name, params }: ParamProps): VNode {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={params.get(name) ?? ''}
      onInput={(event) => setParams({ [name]: event.currentTarget.value }, name)}
    />
  );
}

export function SpecChoice({ cards, params }: ScreenProps): VNode {
  const options = specsOf(cards).map((spec): [string, string] => [spec, spec]);
  return <Choice label="Spec" name="spec" params={params} options={[['', 'All specs'], ...options]} />;
}

export function specsOf(cards: readonly Card[]): string[] {
  return [...new Set(cards.map(({ spec }) => spec))].filter(Boolean).toSorted();
}

export function Toolbar({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="toolbar">
      <h1>{title}</h1>
      {children}
    </div>
  );
}

/** The first items, and a button for more while there are any. The key tells a screen's lists apart. */
export function useShowMore<Item>(items: readonly Item[], step: number, key = ''): [Item[], VNode | false] {
  const [count, setCount] = usePlace(`shown ${key}`, step);
  const showMore = (event: MouseEvent): void => {
    focusFirstNewItem(event);
    setCount(count + Math.max(step, 30));
  };
  const button = items.length > count && (
    <button class="quiet more" onClick={showMore}>
      Show more ({numberText(items.length - count)})
    </button>
  );
  return [items.slice(0, count), button];
}

/** Runs one piece of work at a time, so that a double click writes once. */
export function useBusy(): [isBusy: boolean, run: (work: () => Promise<unknown>) => void] {
  const [state] = useState({ isBusy: false });
  const [isBusy, setBusy] = useState(false);
  const set = (value: boolean): void => setBusy((state.isBusy = value));
  const run = (work: () => Promise<unknown>): void => {
    if (state.isBusy) return;
    set(true);
    void work().finally(() => set(false));
  };
  return [isBusy, run];
}

/** After "Show more" by key, the focus goes on with the first new item, and not past them all. */
function focusFirstNewItem({ currentTarget, detail }: MouseEvent): void {
  const list = detail === 0 && (currentTarget as Element).parentElement;
  if (!list) return;
  const stops = (): HTMLElement[] => Array.from(list.querySelectorAll<HTMLElement>('a[href], input, button'));
  const known = new Set(stops());
  setTimeout(() =>
    stops()
      .find((stop) => !known.has(stop))
      ?.focus(),
  );
}
