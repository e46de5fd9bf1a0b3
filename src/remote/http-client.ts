import type { HttpClient } from 'isomorphic-git';

const LENGTH_DIGITS = 4;

/** On the platform's `fetch`, which serverless runtimes have, and which takes a time limit. */
export function httpClient(signal: AbortSignal): HttpClient {
  return {
    async request({ url, method = 'GET', headers = {}, body }) {
      const chunks: Uint8Array[] = [];
      for await (const chunk of body ?? []) chunks.push(chunk);
      const response = await fetch(url, { method, headers, signal, ...(body && { body: Buffer.concat(chunks) }) });
      const bytes = Buffer.from(await response.arrayBuffer());
      const content = (async function* () {
        yield method === 'GET' && response.ok ? withDefaultBranch(bytes) : bytes;
      })();
      return {
        url: response.url,
        method,
        headers: Object.fromEntries(response.headers),
        body: content,
        statusCode: response.status,
        statusMessage: response.statusText,
      };
    },
  };
}

/** isomorphic-git can't fetch any branch from a remote whose HEAD is unborn, so the list of refs is made to name one. */
function withDefaultBranch(advertisement: Buffer): Buffer {
  const parts = /^(.{4}# service=\S+\n0000)[\da-f]{4}([^\n]+)\n/.exec(advertisement.toString('latin1'));
  const [whole = '', header = '', firstRef = ''] = parts ?? [];
  if (!parts || firstRef.includes('symref=HEAD:')) return advertisement;
  const line = `${firstRef} symref=HEAD:refs/heads/unborn\n`;
  const length = (LENGTH_DIGITS + line.length).toString(16).padStart(LENGTH_DIGITS, '0');
  return Buffer.concat([Buffer.from(header + length + line, 'latin1'), advertisement.subarray(whole.length)]);
}
