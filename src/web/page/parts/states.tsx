// What is shown in place of content: nothing yet, still loading, or a failure.
import type { ComponentChildren, VNode } from 'preact';
import type { Loaded } from '../data/live.js';
import type { Toast } from '../data/toasts.js';

export const NO_ISSUES = {
  title: 'No issues yet',
  hint: 'Create one with `sl create "A title"`, or get your team’s with `sl sync`.',
};

export function Empty({ title, hint }: { title: string; hint: string }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>{withCode(hint)}</p>
    </div>
  );
}

interface BannerProps extends Toast {
  onDismiss?: () => void;
  children?: ComponentChildren;
}

export function Banner({ tone, message, hint, onDismiss, children }: BannerProps): VNode {
  return (
    <div class="banner" data-tone={tone} role={tone === 'error' ? 'alert' : 'status'}>
      <div>
        <p class="banner-message">{withCode(message)}</p>
        {hint && <p>{withCode(hint)}</p>}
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

/** Messages put commands between backticks. */
function withCode(text: string): ComponentChildren {
  return text.split('`').map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part));
}
