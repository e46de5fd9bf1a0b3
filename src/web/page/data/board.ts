import type { Board } from '../../../issues/views/board/types.js';
import { type Loaded, useRead } from './live.js';

let shown: Board | undefined;

/** For the app's frame, which hands the cards to each screen. */
export function useBoard(): Loaded<Board> {
  const loaded = useRead('board.cards', {});
  shown = loaded.value;
  return loaded;
}

/** The one that the user sees. There is one by the time that any screen is drawn. */
export function shownBoard(): Board | undefined {
  return shown;
}
