import type { VNode } from 'preact';
import { Dialog } from '../parts/dialog.js';

const SHORTCUTS = [
  ['1 – 6', 'Go to a screen'],
  ['/', 'Search'],
  ['n', 'New issue'],
  ['s', 'Sync'],
  ['j k ← ↑ → ↓', 'Move among cards and rows'],
  ['Enter', 'Open the issue'],
  ['c', 'Claim it'],
  ['r', 'Release or reopen it'],
  ['x', 'Close it'],
  ['u', 'Undo your last change'],
  ['e', 'Edit the open issue'],
  ['Ctrl+Enter', 'Save a form or a comment'],
];

export function Shortcuts({ onClose }: { onClose: () => void }): VNode {
  return (
    <Dialog title="Shortcuts" onClose={onClose}>
      <dl class="fields shortcuts">
        {SHORTCUTS.map(([keys, action]) => (
          <>
            <dt>
              <kbd>{keys}</kbd>
            </dt>
            <dd>{action}</dd>
          </>
        ))}
      </dl>
      <div class="actions">
        <button onClick={onClose}>Close</button>
      </div>
    </Dialog>
  );
}
