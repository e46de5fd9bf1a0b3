import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Point } from './layout.js';

export interface Mover {
  pan(x: number, y: number): void;
  /** Around a point of the window, or else the middle. */
  zoom(factor: number, around?: Point): void;
}

/** A click may slip this many pixels without being a drag. */
const SLIP = 4;
const WHEEL = { mostPixels: 40, pixelsToDouble: 120 };

/** Dragging with the mouse, Ctrl with the wheel, and pinching. One finger is left to the browser, which scrolls. */
export function useGestures(box: RefObject<HTMLElement | null>, mover: Mover): void {
  const latest = useRef(mover);
  latest.current = mover;
  useLayoutEffect(() => {
    const listening = new AbortController();
    if (box.current)
      for (const listen of [onDrag, onWheel, onPinch]) listen(box.current, () => latest.current, listening.signal);
    return () => listening.abort();
  }, []);
}

function onDrag(box: HTMLElement, mover: () => Mover, signal: AbortSignal): void {
  let last: Point | undefined;
  let hasMoved = false;
  const press = ({ pointerType, button, clientX: x, clientY: y, target }: PointerEvent): void => {
    const isOnScrollbar = target === box && y > box.getBoundingClientRect().top + box.clientHeight;
    last = pointerType === 'mouse' && button === 0 && !isOnScrollbar ? { x, y } : undefined;
    hasMoved = false;
  };
  const move = ({ pointerId, buttons, clientX: x, clientY: y }: PointerEvent): void => {
    if (buttons === 0) last = undefined;
    if (!last || (!hasMoved && Math.hypot(x - last.x, y - last.y) < SLIP)) return;
    hasMoved = true;
    box.setPointerCapture(pointerId);
    mover().pan(x - last.x, y - last.y);
    last = { x, y };
  };
  box.addEventListener('pointerdown', press, { signal });
  box.addEventListener('pointermove', move, { signal });
  // The end of a drag is no click on a link. A click by key has no `detail`.
  box.addEventListener('click', (event) => hasMoved && event.detail > 0 && event.preventDefault(), { signal });
  box.addEventListener('dragstart', (event) => event.preventDefault(), { signal });
}

/** Browsers report a pinch on a touchpad in the same way. */
function onWheel(box: HTMLElement, mover: () => Mover, signal: AbortSignal): void {
  const turn = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const pixels = Math.max(-WHEEL.mostPixels, Math.min(WHEEL.mostPixels, event.deltaY));
    mover().zoom(2 ** (-pixels / WHEEL.pixelsToDouble), { x: event.clientX, y: event.clientY });
  };
  box.addEventListener('wheel', turn, { signal, passive: false });
}

function onPinch(box: HTMLElement, mover: () => Mover, signal: AbortSignal): void {
  let last = 0;
  const touch = (event: TouchEvent): void => {
    const [one, other] = [event.touches[0], event.touches[1]];
    if (!one || !other) return;
    if (event.cancelable) event.preventDefault();
    const spread = Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    const middle = { x: (one.clientX + other.clientX) / 2, y: (one.clientY + other.clientY) / 2 };
    if (event.type === 'touchmove' && last > 0) mover().zoom(spread / last, middle);
    last = spread;
  };
  for (const type of ['touchstart', 'touchmove'] as const)
    box.addEventListener(type, touch, { signal, passive: false });
}
