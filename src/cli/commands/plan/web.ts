import { once } from 'node:events';
import { resolve } from 'node:path';
import { stringifyJson } from '../../../../merge/codec/json.js';
import { LedgerError } from '../../../../merge/error.js';
import { usageError } from '../../../text/errors.js';
import { LONGEST_INTERVAL } from '../../../web/protocol.js';
import type { Content } from '../../../web/server/server.js';
import type { Cli, Output } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { oneOf } from '../../options.js';
import { escapeLine } from '../../terminal/text.js';

interface Options {
  port?: number;
  open: boolean;
  readOnly?: boolean;
  sync?: number;
  export?: string;
  from?: string;
}

const HIGHEST_PORT = 65_535;

export default defineCommand<[], Options>({
  summary: 'Open a live board of the work in your browser',
  details:
    'It stays in the foreground, and listens only on this machine. Whoever has the printed address can act as you.',
  options: [
    ['--port <number>', 'the port; 0 takes any (default: 7467, or any if that is taken)', 'count'],
    ['--no-open', 'print the address, but open no browser'],
    ['--sync <span>', 'sync by itself at this interval, such as 30s or 5m', 'seconds'],
    ['--read-only', 'refuse every change'],
    ['--export <folder>', 'write a static, read-only site instead'],
    ['--from <url>', "show a remote's ledger with no clone; a token comes from SL_FROM_TOKEN"],
  ],
  examples: ['sl web', 'sl web --sync 1m', 'sl web --export site', 'sl web --from https://example.com/team/app.git'],
  async run(cli, _, options) {
    oneOf({ export: options.export !== undefined, port: options.port !== undefined });
    const { sync, readOnly, from } = options;
    for (const [name, other] of Object.entries({ 'read-only': readOnly, export: options.export, from }))
      oneOf({ sync, [name]: other });
    if (sync !== undefined && (sync < 1 || sync > LONGEST_INTERVAL))
      throw usageError('--sync must be from 1s to 1d.', 'Write it as --sync 1m.');
    if ((options.port ?? 0) > HIGHEST_PORT)
      throw usageError(`--port must be at most ${HIGHEST_PORT}.`, 'Take any free port with --port 0.');
    if (options.export === '') throw usageError('--export needs a folder.', 'Write it as --export site.');
    return options.export === undefined ? serve(cli, options) : exportTo(cli, options.export, options.from);
  },
});

async function exportTo(cli: Cli, folder: string, from: string | undefined): Promise<Output> {
  const files = (await import('../../../web/export.js')).exportSite(folder, await takeSnapshot(cli, from));
  return {
    json: { folder: resolve(folder), files },
    text: () => `Wrote the site. Open ${escapeLine(resolve(folder, 'index.html'))}, or publish its folder.`,
  };
}

async function serve(cli: Cli, options: Options): Promise<undefined> {
  const { startServer } = await import('../../../web/server/server.js');
  const content = await contentOf(cli, options);
  const { url, stop } = await startServer(content, options.port);
  if ('syncer' in content) content.syncer.repeatEvery(options.sync ?? null);
  const stopped = Promise.race(['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => once(process, signal)));
  await cli.show(cli.isJson ? JSON.stringify({ url }) : `The board is at ${url}`);
  if (!cli.isJson) cli.tell('Press Ctrl-C to stop.');
  if (options.open) {
    const { openBrowser } = await import('../../../web/open-browser.js');
    openBrowser(url, () => cli.tell('No browser could be started. Open that address yourself.'));
  }
  await stopped;
  stop();
  return undefined;
}

async function contentOf(cli: Cli, { from, readOnly = false }: Options): Promise<Content> {
  await cli.readSettings();
  if (from !== undefined) {
    const { keepFresh } = await import('../../../web/server/remote-snapshot.js');
    return { snapshot: await keepFresh(() => takeSnapshot(cli, from), cli.notify) };
  }
  const { PageApi } = await import('../../../web/server/page-api.js');
  const api = new PageApi({ ...cli.caller, onNotice: cli.notify }, readOnly);
  // A wrong folder or setting fails here, and the first visit finds the board ready.
  await api.prepare();
  const { Syncer } = await import('../../../web/server/syncer.js');
  return { api, syncer: new Syncer(api) };
}

async function takeSnapshot(cli: Cli, url: string | undefined): Promise<string> {
  if (url === undefined) return stringifyJson(await cli.call('board.snapshot', {}));
  const token = process.env.SL_FROM_TOKEN || undefined;
  try {
    return stringifyJson(await cli.call('board.remoteSnapshot', { url, token }));
  } catch (error) {
    if (!(error instanceof LedgerError) || error.code !== 'REMOTE_UNREACHABLE') throw error;
    throw new LedgerError(error.code, error.message, `${error.hint} The token comes from SL_FROM_TOKEN.`);
  }
}
