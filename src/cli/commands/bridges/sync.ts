import type { InputOf } from '../../../api/call.js';
import { LedgerError } from '../../../../merge/error.js';
import type { BridgeReport } from '../../../bridges/types.js';
import { type BridgeName, TRACKERS } from '../../../config/bridges.js';
import type { Cli } from '../../cli.js';
import { type CommandSpec, defineCommand } from '../../command.js';
import { oneOf } from '../../options.js';
import { askToConfirm } from '../../terminal/prompt.js';
import { lines } from '../../terminal/text.js';
import { bridgeNews, renderBridgeReport } from '../../views/bridge.js';

export function syncCommand(bridge: BridgeName): CommandSpec {
  const { title } = TRACKERS[bridge];
  return defineCommand<[], Record<string, boolean | undefined>>({
    summary: `Exchange issues with ${title}, both ways`,
    details:
      'It syncs the ledger before and after. Edits merge by field, and a value that loses is kept as a conflict.',
    options: [
      ['--pull', 'only take changes in'],
      ['--push', 'only send changes'],
      ['--dry-run', 'show what would happen, and change nothing'],
      ['--prefer-local', "where both changed a value, keep the ledger's"],
      [`--prefer-${bridge}`, `where both changed a value, keep ${title}'s`],
      ['--full', 'look at every issue, and send again what was refused'],
      ['-y, --yes', 'go on with more than 20 creations or 40 updates'],
    ],
    examples: [`sl ${bridge} sync --dry-run`, `sl ${bridge} sync`],
    async run(cli, _, flags) {
      const { pull, push, dryRun, full, yes, preferLocal } = flags;
      const preferService = flags[`prefer${bridge.charAt(0).toUpperCase()}${bridge.slice(1)}`];
      oneOf({ 'prefer-local': preferLocal, [`prefer-${bridge}`]: preferService });
      const prefer = oneOf({ local: preferLocal, service: preferService });
      const report = await syncOrAsk(cli, title, { bridge, pull, push, dryRun, full, yes, prefer });
      return { json: report, text: () => renderBridgeReport(report, title) };
    },
  });
}

async function syncOrAsk(cli: Cli, title: string, input: InputOf<'bridges.sync'>): Promise<BridgeReport> {
  try {
    return await cli.call('bridges.sync', input, { onProgress: cli.progress.show });
  } catch (error) {
    const { done, planned } = error instanceof LedgerError ? error.details : {};
    if (done && !cli.isJson) await cli.show(lines(bridgeNews(done as BridgeReport, title)));
    if (!planned) throw error;
    await askToConfirm(cli, error);
    return syncOrAsk(cli, title, { ...input, yes: true });
  }
}
