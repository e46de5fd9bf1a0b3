// Checks each request. Any site that the user visits can send requests to loopback, and so can the machine's other users.
import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const MAX_BODY_BYTES = 2 * 2 ** 20;

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly hint = 'Open the address that `sl web` printed.',
  ) {
    super(message);
  }
}

/** Checks the host, the origin and the token, and gives the path after the token. */
export function authorize({ headers, socket, url = '' }: IncomingMessage, token: string): string {
  // DNS rebinding can point another site's name at 127.0.0.1.
  const isOwnHost = ['127.0.0.1', 'localhost'].some(
    (name) => headers.host === `${name}:${socket.localPort}` || (socket.localPort === 80 && headers.host === name),
  );
  if (!isOwnHost) throw new HttpError(403, 'This server answers only to its own address.');
  const isEmbedded = String(headers['sec-fetch-site']).endsWith('-site') && headers['sec-fetch-mode'] !== 'navigate';
  if (isEmbedded || (headers.origin !== undefined && headers.origin !== `http://${headers.host}`))
    throw new HttpError(403, 'Requests from other sites are refused.');
  const [, given = '', path = ''] = /^\/([^/]*)\/([^?]*)/.exec(url) ?? [];
  if (!isSame(Buffer.from(given), Buffer.from(token))) throw new HttpError(403, 'The token is missing or out of date.');
  return path;
}

export async function readJsonBody(request: IncomingMessage): Promise<unknown> {
  // A form of another site's can't send this type.
  if (!request.headers['content-type']?.startsWith('application/json'))
    throw new HttpError(415, 'The body must be application/json.', 'Set the Content-Type header.');
  const chunks: Buffer[] = [];
  let size = 0;
  // The rest of a large body is read and dropped, since a client that is cut off never sees the answer.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (size > MAX_BODY_BYTES) throw new HttpError(413, 'The request is over 2 MB.', 'Nothing was written. Shorten it.');
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new HttpError(400, 'The body is not valid JSON.', "Send the operation's input as one JSON object.");
  }
}

function isSame(first: Buffer, second: Buffer): boolean {
  return first.length === second.length && timingSafeEqual(first, second);
}
