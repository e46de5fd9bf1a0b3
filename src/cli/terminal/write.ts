import { writeSync } from 'node:fs';
import { hasCode } from '../../../merge/error.js';
import { pause } from '../../../sync/disk/pause.js';
import { isTerminal } from '../../../sync/disk/terminal.js';

// Left uninitialised, so it takes memory only as far as it is written.
const scratch = Buffer.allocUnsafeSlow(2 ** 19);

/** Writes at once, without setting up a stream. A reader that has seen enough, such as `head`, is no error. */
export function write(descriptor: 1 | 2, content: string | Buffer): void {
  // A Windows console needs the stream to convert the text.
  if (process.platform === 'win32' && isTerminal(descriptor)) {
    (descriptor === 1 ? process.stdout : process.stderr).write(content);
    return;
  }
  const bytes = typeof content === 'string' ? encodeInScratch(content) : content;
  for (let offset = 0; offset < bytes.length;) {
    try {
      offset += writeSync(descriptor, bytes, offset);
    } catch (error) {
      if (hasCode(error, 'EPIPE', 'ECONNRESET', 'EOF')) return;
      if (!hasCode(error, 'EAGAIN')) throw error;
      pause(1);
    }
  }
}

/** Into memory that the next call reuses, if the text is sure to fit. */
function encodeInScratch(text: string): Buffer {
  return 3 * text.length <= scratch.length ? scratch.subarray(0, scratch.write(text)) : Buffer.from(text);
}
