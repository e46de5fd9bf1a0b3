import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const MOST_GROWTH = 8 * 2 ** 20;

let collect: (() => void) | undefined;
let usedAfterLast = bytesUsed();

/**
 * For a thread that has just finished a call. Each read leaves a ledger's worth of garbage, much of it in files' bytes
 * and long texts, which V8 lets pile up to several times the size of what is alive.
 */
export function collectIfGrown(): void {
  if (bytesUsed() - usedAfterLast < MOST_GROWTH) return;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc') as () => void;
  }
  collect();
  usedAfterLast = bytesUsed();
}

function bytesUsed(): number {
  const { used_heap_size: heap, external_memory: external } = getHeapStatistics();
  return heap + external;
}
