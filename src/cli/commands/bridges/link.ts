import { type BridgeName, TRACKERS } from '../../../config/bridges.js';
import { named } from '../../../text/name-in-hints.js';
import { type CommandSpec, defineCommand } from '../../command.js';
import { escapeLine, lines } from '../../terminal/text.js';

const ID = ['<id>', 'an issue here'] as const;

export function linkCommand(bridge: BridgeName): CommandSpec {
  const { title, sampleRef } = TRACKERS[bridge];
  return defineCommand<[string, string]>({
    summary: `Link an issue to one that ${title} already has`,
    details: 'The next sync merges the two. Where their values differ, the one that loses is kept as a conflict.',
    args: [ID, ['<ref>', 'the number, key or URL of the issue there']],
    examples: [`sl ${bridge} link SL-a3f5d8 ${sampleRef}`],
    async run(cli, [id, ref]) {
      const link = await cli.call('bridges.link', { bridge, id, ref });
      const next = named(`Run \`sl ${bridge} sync\` to merge them.`);
      return { json: link, text: () => lines(escapeLine(`Linked ${link.id} to ${link.url}`), next) };
    },
  });
}

export function unlinkCommand(bridge: BridgeName): CommandSpec {
  const { title } = TRACKERS[bridge];
  return defineCommand<[string]>({
    summary: `Stop syncing an issue with ${title}`,
    details: 'Both stay as they are, and neither is copied again.',
    args: [ID],
    examples: [`sl ${bridge} unlink SL-a3f5d8`],
    async run(cli, [id]) {
      const link = await cli.call('bridges.unlink', { bridge, id });
      return { json: link, text: () => escapeLine(`Unlinked ${link.id} from ${link.url}`) };
    },
  });
}
