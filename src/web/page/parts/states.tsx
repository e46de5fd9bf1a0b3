// What is shown in place of content: nothing yet, still loading, or a failure.
import type { ComponentChildren, VNode } from 'preact';
import type { Loaded } from '../data/live.js';

/** Messages put commands between backticks. */
export function WithCode({ text }: { text: string }): VNode {
  return <>{text.split('`').map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part))}</>;
}

export function Empty({ title, hint }: { title: string; hint: string }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>
        <WithCode text={hint} />
      </p>
    </div>
  );
}

interface BannerProps {
  tone: 'info' | 'warning' | 'error';
  message: string;
  hint?: string;
  onDismiss?: () => void;
  children?: ComponentChildren;
}

export function Banner({ tone, message, hint, onDismiss, children }: BannerProps): VNode {
  return (
    <div class="banner" data-tone={tone} role={tone === 'error' ? 'alert' : 'status'}>
      <div>
        <p class="banner-message">
          <WithCode text={message} />
        </p>
        {hint && (
          <p>
            <WithCode text={hint} />
          </p>
        )}
      </div>
      {children}
      {onDismiss && (
        <button class="quiet" aria-label="Dismiss" onClick={onDismiss}>
          ×
        </button>
      )}
    </div>
  );
}

export function Pending({ of: { error } }: { of: Loaded<unknown> }): VNode {
  if (error) return <Banner tone="error" {...error} />;
  return (
    <p class="loading" role="status">
      Loading…
    </p>
  );
}
