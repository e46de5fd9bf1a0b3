// A drawing that can be zoomed and moved. Its box is as tall as the drawing and scrolls only sideways, so that the wheel,
// a finger and the arrow keys move the page as anywhere else.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { usePlace } from '../data/place.js';
import { useKeys } from '../parts/keys.js';
import { type Mover, useGestures } from './gestures.js';
import type { Point } from './layout.js';

interface Props {
  width: number;
  height: number;
  /** Shown beside the buttons. */
  legend: ComponentChildren;
  children: ComponentChildren;
}

const ZOOM = { least: 0.01, readable: 0.8, most: 2, step: 1.25 };
/** The part of the page's height that a fitted drawing takes. */
const FITTED_HEIGHT = 0.8;

/** It starts with the child that has `aria-current` in view. */
export function Viewport({ width, height, legend, children }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState<number>();
  const [chosen, choose] = usePlace<number | null>('zoom', null);
  const scale = chosen ?? Math.min(1, Math.max(ZOOM.readable, (room ?? width) / width));
  /** A point of the drawing, and where in the window it must stay when the scale has changed. */
  const anchor = useRef<{ inDrawing: Point; inWindow: Point }>(undefined);
  const pageOf = (): Element | null | undefined => box.current?.closest('main');

  const mover: Mover = {
    pan(x, y) {
      box.current?.scrollBy(-x, 0);
      pageOf()?.scrollBy(0, -y);
    },
    zoom(factor, inWindow = middleOf(box.current, pageOf())) {
      const { left, top } = originOf(box.current);
      anchor.current = { inWindow, inDrawing: { x: (inWindow.x - left) / scale, y: (inWindow.y - top) / scale } };
      choose(Math.min(ZOOM.most, Math.max(ZOOM.least, scale * factor)));
    },
  };
  function fit(): void {
    const tallest = FITTED_HEIGHT * (pageOf()?.clientHeight ?? height);
    choose(Math.min(1, (room ?? width) / width, tallest / height));
    requestAnimationFrame(() => box.current?.scrollIntoView({ block: 'nearest' }));
  }
  const [zoomIn, zoomOut] = [() => mover.zoom(ZOOM.step), () => mover.zoom(1 / ZOOM.step)];
  useGestures(box, mover);
  useKeys({ '+': zoomIn, '=': zoomIn, '-': zoomOut, f: fit });

  useLayoutEffect(() => {
    const measure = (): void => setRoom(box.current?.clientWidth);
    measure();
    addEventListener('resize', measure);
    return () => removeEventListener('resize', measure);
  }, []);
  useLayoutEffect(() => {
    if (room !== undefined)
      box.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest', inline: 'center' });
  }, [room === undefined]);
  useLayoutEffect(() => {
    if (!anchor.current) return;
    const [{ inDrawing, inWindow }, { left, top }] = [anchor.current, originOf(box.current)];
    anchor.current = undefined;
    mover.pan(inWindow.x - left - inDrawing.x * scale, inWindow.y - top - inDrawing.y * scale);
  });

  return (
    <div class="viewport">
      <div class="row wrap viewport-bar">
        <span class="row wrap grow legend">{legend}</span>
        <span class="row zoom">
          <button aria-label="Zoom out" title="Zoom out (-)" onClick={zoomOut}>
            −
          </button>
          <output class="muted" aria-label="Zoom">{`${Math.round(scale * 100)}%`}</output>
          <button aria-label="Zoom in" title="Zoom in (+, or Ctrl and the wheel)" onClick={zoomIn}>
            +
          </button>
          <button title="Show all of it (f)" onClick={fit}>
            Fit
          </button>
        </span>
      </div>
      <div class="canvas" ref={box} tabIndex={0} role="group" aria-label="Graph" data-scroll="graph">
        <div style={{ width: `${Math.floor(width * scale)}px`, height: `${height * scale}px` }}>
          <div style={{ width: `${width}px`, height: `${height}px`, transform: `scale(${scale})` }}>{children}</div>
        </div>
      </div>
    </div>
  );
}

function originOf(box: Element | null): { left: number; top: number } {
  return box?.firstElementChild?.getBoundingClientRect() ?? { left: 0, top: 0 };
}

/** Of the part of the box that is in view. While its top is in view, that stays, and the buttons with it. */
function middleOf(box: Element | null, page: Element | null | undefined): Point {
  if (!box || !page) return { x: 0, y: 0 };
  const [own, outer] = [box.getBoundingClientRect(), page.getBoundingClientRect()];
  const y = own.top >= outer.top ? own.top : (outer.top + Math.min(own.bottom, outer.bottom)) / 2;
  return { x: own.left + own.width / 2, y };
}
