import { suspectedKind } from '../../sync/guards/credentials.js';
import { ruleBroken } from '../text/errors.js';

/** What is stored gets pushed, and every agent then reads it. The error does not repeat it. */
export function refuseCredentials(texts: readonly (string | undefined)[]): void {
  const kind = texts.map((text) => suspectedKind(text ?? '')).find(Boolean);
  if (kind === undefined) return;
  const message = `This text looks like it holds a credential (${kind}), and the next sync would push it.`;
  throw ruleBroken(message, 'Nothing was stored. Leave the secret out, or add --force if it is none.');
}
