import { BRIDGE_NAMES, type BridgeName, TRACKERS } from '../../../config/bridges.js';
import type { CommandGroup } from '../../command.js';

export const BRIDGES: CommandGroup = {
  heading: 'Connect other trackers',
  summaries: Object.fromEntries(BRIDGE_NAMES.map((name) => [name, `Sync with ${TRACKERS[name].product}`])),
  commands: Object.fromEntries(BRIDGE_NAMES.flatMap((name) => Object.entries(commandsOf(name)))),
};

function commandsOf(name: BridgeName): CommandGroup['commands'] {
  return {
    [`${name} sync`]: async () => (await import('./commands.js')).syncCommand(name),
    [`${name} status`]: async () => (await import('./commands.js')).statusCommand(name),
    [`${name} link`]: async () => (await import('./commands.js')).linkCommand(name),
    [`${name} unlink`]: async () => (await import('./commands.js')).unlinkCommand(name),
  };
}
