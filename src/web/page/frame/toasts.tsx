import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useCell } from '../data/cell.js';
import { CAN_WRITE } from '../data/client.js';
import { dismiss, type Toast, toasts } from '../data/toasts.js';
import { undoLast } from '../data/write.js';
import { useKeys } from '../parts/keys.js';
import { Banner } from '../parts/states.js';

const SHOWN_MS = { info: 4000, undo: 12_000, warning: 15_000, error: 20_000 };

export function Toasts(): VNode {
  useKeys({ u: CAN_WRITE && undoLast });
  return (
    <div class="toasts" aria-live="polite">
      {useCell(toasts).map((toast) => (
        <ToastView key={toast} toast={toast} />
      ))}
    </div>
  );
}

/** It stays while it is pointed at or has the focus. */
function ToastView({ toast }: { toast: Toast }): VNode {
  const { tone, message, hint, undo } = toast;
  const [isHeld, setHeld] = useState(false);
  const [hold, letGo] = [(): void => setHeld(true), (): void => setHeld(false)];
  useEffect(() => {
    if (isHeld) return undefined;
    const timer = setTimeout(() => dismiss(toast), SHOWN_MS[undo && tone === 'info' ? 'undo' : tone]);
    return () => clearTimeout(timer);
  }, [isHeld]);
  return (
    <div onPointerEnter={hold} onPointerLeave={letGo} onFocusIn={hold} onFocusOut={letGo}>
      <Banner tone={tone} message={message} hint={hint} onDismiss={() => dismiss(toast)}>
        {undo && (
          <button class="undo" aria-keyshortcuts="u" onClick={undo}>
            Undo
          </button>
        )}
      </Banner>
    </div>
  );
}
