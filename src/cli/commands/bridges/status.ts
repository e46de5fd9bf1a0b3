import { type BridgeName, TRACKERS } from '../../../config/bridges.js';
import { type CommandSpec, defineCommand } from '../../command.js';
import { renderBridgeStatus } from '../../views/bridge.js';

export function statusCommand(bridge: BridgeName): CommandSpec {
  const { title } = TRACKERS[bridge];
  return defineCommand({
    summary: `Show what is linked to ${title}, and what waits to be sent`,
    details: 'It reads only the ledger, so it needs no token.',
    examples: [`sl ${bridge} status`],
    run: (cli) => cli.report('bridges.status', { bridge }, (status) => renderBridgeStatus(status, title)),
  });
}
