import type { VNode } from 'preact';
import { Dialog } from '../parts/dialog.js';
import { SCREENS } from './screens.js';

const SHORTCUTS = [
  [`${SCREENS[0]?.key} – ${SCREENS.at(-1)?.key}`, 'Go to a screen'],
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
