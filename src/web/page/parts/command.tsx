import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';

const TOLD_MS = 2000;

/** A command for the terminal, with a button that copies it. */
export function Command({ text }: { text: string }): VNode {
  const code = useRef<HTMLElement>(null);
  const [outcome, setOutcome] = useState<'Copied' | 'Selected'>();
  useEffect(() => {
    const timer = outcome && setTimeout(() => setOutcome(undefined), TOLD_MS);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome('Copied');
    } catch {
      // The browser keeps the clipboard from this page, so the user copies it.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      setOutcome('Selected');
    }
  }

  return (
    <span class="command">
      <code ref={code}>{text}</code>
      <button
        type="button"
        class="quiet"
        aria-label={`${outcome ?? 'Copy'} ${text}`}
        title="Copy"
        data-outcome={outcome}
        onClick={() => void copy()}
      />
    </span>
  );
}
