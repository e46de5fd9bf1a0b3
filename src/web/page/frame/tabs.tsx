import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { linkTo } from '../data/route.js';
import { SCREENS } from './screens.js';

export function Tabs({ screen, conflicts }: { screen: string; conflicts: number }): VNode {
  const nav = useRef<HTMLElement>(null);
  useEffect(() => {
    const row = nav.current;
    if (!row) return undefined;
    // A count that arrives, or a window that narrows, may push the current tab out of view.
    const observer = new ResizeObserver(() => centre(row));
    for (const box of [row, ...Array.from(row.children)]) observer.observe(box);
    return () => observer.disconnect();
  }, [screen]);
  return (
    <nav aria-label="Screens" ref={nav}>
      {SCREENS.map(({ name, title, useCount }) => (
        <a href={linkTo(name)} aria-current={name === screen ? 'page' : undefined}>
          {title}
          <Count useCount={name === 'conflicts' ? () => conflicts : useCount} />
        </a>
      ))}
    </nav>
  );
}

function Count({ useCount }: { useCount: (() => number) | undefined }): VNode | null {
  const count = useCount?.() ?? 0;
  return count > 0 ? <span class="count attention">{count}</span> : null;
}

/** `scrollIntoView` would also move the place where the Tab key starts, past the skip link. */
function centre(row: HTMLElement): void {
  const tab = row.querySelector<HTMLElement>('[aria-current]');
  if (tab) row.scrollLeft = tab.offsetLeft - (row.clientWidth - tab.offsetWidth) / 2;
}
