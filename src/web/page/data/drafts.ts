// What was typed and not yet saved. The browser keeps it, so it outlasts Back, a reload and the server.
import { useLayoutEffect } from 'preact/hooks';
import { shownBoard } from './board.js';
import { Cell, useCell } from './cell.js';
import { Stored } from './storage.js';

interface Kept<Value> {
  value: Value;
  /** The data branch on which the typing began. */
  branch: string | undefined;
}

export interface Draft<Value> extends Partial<Kept<Value>> {
  keep: (value: Value) => void;
  drop: () => void;
}

const storage = new Stored('localStorage');
const changes = new Cell(0);
const noteChange = (): void => changes.set(changes.value + 1);

// Another tab has typed or saved.
addEventListener('storage', noteChange);
addEventListener('beforeunload', (event) => storage.hasUnsaved && event.preventDefault());

/** The key names the form and its subject, such as `comment SL-1a2b3c`. */
export function useDraft<Value>(key: string): Draft<Value> {
  useCell(changes);
  const read = (): Kept<Value> | undefined => storage.get(prefix() + key) as Kept<Value> | undefined;
  const set = (kept: Kept<Value> | undefined): void => {
    storage.set(prefix() + key, kept);
    noteChange();
  };
  return {
    ...read(),
    // A box that was emptied holds nothing to keep.
    keep: (value) => set(value === '' ? undefined : { value, branch: read()?.branch ?? shownBoard()?.data_branch }),
    drop: () => set(undefined),
  };
}

/** Calls back when another tab saves or discards that draft. */
export function useDraftEnd(key: string, onEnd: () => void): void {
  useLayoutEffect(() => {
    const listener = (event: StorageEvent): void => {
      if (event.key === prefix() + key && event.newValue === null) onEnd();
    };
    addEventListener('storage', listener);
    return () => removeEventListener('storage', listener);
  }, [key]);
}

/** The keys of this checkout's drafts. */
export function useDraftKeys(): string[] {
  useCell(changes);
  return storage
    .keys()
    .flatMap((key) => (key.startsWith(prefix()) && storage.get(key) ? key.slice(prefix().length) : []));
}

/** Every project that is served on the usual port has the same storage. */
function prefix(): string {
  return `specledger-draft ${shownBoard()?.key ?? ''} `;
}
