// What is shown in place of content: nothing yet, still loading, or a failure.
import type { ComponentChildren, VNode } from 'preact';
import type { Loaded } from '../data/live.js';
import type { Toast } from '../data/toasts.js';
import { Command } from './command.js';
import { hintLines, type Piece, piecesOf } from './hint-lines.js';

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
  const [headline = '', ...details] = message.split('\n');
  return (
    <div class="banner" data-tone={tone} role={tone === 'error' ? 'alert' : 'status'}>
      <div>
        <p class="banner-message">{withCode(headline)}</p>
        {details.length > 0 && (
          // However long the list, the way out stays in view.
          <p class="banner-details" tabIndex={0}>
            {withCode(details.map((line) => line.trim()).join('\n'))}
          </p>
        )}
        {hintLines(hint ?? '').map((line) => (
          <p class="banner-hint">
            {line.map((piece) => (piece.kind === 'command' ? <Command text={piece.text} /> : plain(piece)))}
          </p>
        ))}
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
  return piecesOf(text).map(plain);
}

function plain({ kind, text }: Piece): ComponentChildren {
  if (kind === 'effect') return <span class="command-effect">{text}</span>;
  return kind === 'text' ? text : <code>{text}</code>;
}
