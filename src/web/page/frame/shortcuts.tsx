import type { VNode } from 'preact';
import { CAN_WRITE } from '../data/client.js';
import { Dialog } from '../parts/dialog.js';
import { SCREENS } from './screens.js';

const READING = [
  [`${SCREENS[0]?.key} – ${SCREENS.at(-1)?.key}`, 'Go to a screen'],
  ['/', 'Search; ↓ or Enter leads to the results'],
  ['j k ← ↑ → ↓', 'Move among cards and rows'],
  ['Home End', 'Go to the first or the last'],
  ['PgUp PgDn', 'Page through the list'],
  ['Enter', 'Open the issue'],
  ['+ - f', 'Zoom or fit the plan’s graph'],
];

const WRITING = [
  ['c', 'Claim it, or take over an ended lease'],
  ['r', 'Release or reopen it'],
  ['w', 'Withdraw it from review'],
  ['x', 'Close it'],
  ['e', 'Edit the open issue'],
  ['n', 'New issue'],
  ['u', 'Undo your last change'],
  ['s', 'Sync'],
  ['Ctrl+Enter', 'Save a form or a comment'],
];

export function Shortcuts({ onClose }: { onClose: () => void }): VNode {
  return (
    <Dialog title="Shortcuts" onClose={onClose}>
      <dl class="fields shortcuts">
        {[...READING, ...(CAN_WRITE ? WRITING : [])].map(([keys, action]) => (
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
