// How the user left each step of the browser's history, so that Back finds it the same. The browser can't do that: the
// page scrolls inside its own boxes, and draws them anew.
import { useState } from 'preact/hooks';
import { useCell } from './cell.js';
import { route } from './route.js';
import { Stored } from './storage.js';

interface Place {
  values: Record<string, unknown>;
  /** By each box's `data-scroll`. */
  scrolls: Record<string, [left: number, top: number]>;
  /** The name of a control, and which of those with that name. */
  focus?: [name: string, index: number];
}

const CONTROLS = 'main :is(a[href], button, input, select, textarea, summary, [tabindex])';
const KEY = 'specledger-places';
const MOST_PLACES = 50;
/** A screen may have to load before there is anything to scroll. */
const RESTORE_MS = 5000;

const storage = new Stored('sessionStorage');
const places = new Map((storage.get(KEY) ?? []) as [string, Place][]);
let restoring: AbortController | undefined;

/** Like `useState`, but the value belongs to this step of the history. It must be fit for JSON. */
export function usePlace<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  useCell(route);
  const [, redraw] = useState({});
  const { values } = currentPlace();
  const set = (value: Value): void => {
    currentPlace().values[key] = value;
    redraw({});
  };
  return [Object.hasOwn(values, key) ? (values[key] as Value) : initial, set];
}

export function keepPlaces(): void {
  addEventListener('scroll', noteScroll, true);
  // Safari gives no focus to a link that is clicked.
  for (const type of ['focusin', 'click']) addEventListener(type, noteFocus, true);
  for (const type of ['wheel', 'pointerdown', 'keydown']) addEventListener(type, () => restoring?.abort(), true);
  addEventListener('pagehide', () => storage.set(KEY, [...places].slice(-MOST_PLACES)));
  let shown: string | undefined;
  const arrive = ({ step: { id } }: typeof route.value): void => {
    if (id === shown) return;
    shown = id;
    restoring?.abort();
    const place = places.get(id);
    if (place) restore(structuredClone(place));
  };
  arrive(route.value);
  route.listen(arrive);
}

/** A step that only changes a filter starts as the one before it is. */
function currentPlace(): Place {
  const { id, refines = '' } = route.value.step;
  const place = places.get(id) ?? structuredClone(places.get(refines)) ?? { values: {}, scrolls: {} };
  places.set(id, place);
  return place;
}

function noteScroll({ target }: Event): void {
  if (restoring || !(target instanceof HTMLElement) || !target.isConnected) return;
  const key = target.dataset.scroll;
  if (key !== undefined) currentPlace().scrolls[key] = [target.scrollLeft, target.scrollTop];
}

function noteFocus({ target }: Event): void {
  const control = target instanceof Element && target.closest<HTMLElement>(CONTROLS);
  if (control) currentPlace().focus = [nameOf(control), controlsNamed(nameOf(control)).indexOf(control)];
}

/** Tries after each change of the page, until all is back, the user acts, or the time is up. */
function restore({ scrolls, focus }: Place): void {
  const attempt = new AbortController();
  const observer = new MutationObserver(tryOnce);
  function tryOnce(): void {
    if (attempt.signal.aborted) return;
    const areBack = Object.entries(scrolls).map(([key, [left, top]]) => scrollBack(key, left, top));
    const control = focus && controlsNamed(focus[0])[focus[1]];
    control?.focus({ preventScroll: true });
    if (areBack.every(Boolean) && (control || !focus)) attempt.abort();
  }
  attempt.signal.addEventListener('abort', () => {
    observer.disconnect();
    restoring = undefined;
  });
  restoring = attempt;
  // By then the screen that was left is gone, and can't be taken for this one.
  requestAnimationFrame(() => {
    if (!attempt.signal.aborted) observer.observe(document.body, { childList: true, subtree: true });
    tryOnce();
  });
  setTimeout(() => attempt.abort(), RESTORE_MS);
}

function scrollBack(key: string, left: number, top: number): boolean {
  const box = document.querySelector(`[data-scroll="${CSS.escape(key)}"]`);
  box?.scrollTo({ left, top, behavior: 'instant' });
  return box !== null && Math.abs(box.scrollLeft - left) < 1 && Math.abs(box.scrollTop - top) < 1;
}

function controlsNamed(name: string): HTMLElement[] {
  return Array.from(document.querySelectorAll<HTMLElement>(CONTROLS)).filter((other) => nameOf(other) === name);
}

function nameOf(control: HTMLElement): string {
  return `${control.tagName} ${control.getAttribute('href') ?? control.ariaLabel ?? control.textContent.slice(0, 40)}`;
}
