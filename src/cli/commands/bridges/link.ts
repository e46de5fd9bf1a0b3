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
    run: (cli, [id, ref]) =>
      cli.report('bridges.link', { bridge, id, ref }, (link) =>
        lines(escapeLine(`Linked ${link.id} to ${link.url}`), named(`Run \`sl ${bridge} sync\` to merge them.`)),
      ),
  });
}

export function unlinkCommand(bridge: BridgeName): CommandSpec {
  const { title } = TRACKERS[bridge];
  return defineCommand<[string]>({
    summary: `Stop syncing an issue with ${title}`,
    details: 'Both stay as they are, and neither is copied again.',
    args: [ID],
    examples: [`sl ${bridge} unlink SL-a3f5d8`],
    run: (cli, [id]) =>
      cli.report('bridges.unlink', { bridge, id }, (link) => escapeLine(`Unlinked ${link.id} from ${link.url}`)),
  });
}
