import { LINK_TYPES } from '../../../model/issue-types.js';
import { type CycleOrRing, describeRing, howToBreak } from '../../../model/rings.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { escapeBlock, escapeLine, lines } from '../../terminal/text.js';
import { confirm } from '../../views/records.js';

export const linkCommand = defineCommand<[string, string, string]>({
  summary: 'Link two issues, also across specs',
  details:
    '"A blocks B": A comes first. "A parent B": B becomes the parent of A. A cycle is refused, and a ring through a parent gets a warning.',
  args: [
    ['<from>', 'an issue; a blocker may be external:PROJECT:ID'],
    ['<type>', LINK_TYPES.join(', ')],
    ['<to>', 'the other issue'],
  ],
  run: (cli, [from, type, to]) =>
    cli.report('issues.link', { from, type, to }, (link) => escapeLine(`Linked: ${link.from} ${link.type} ${link.to}`)),
});

export const unlinkCommand = defineCommand<[string, string, string]>({
  summary: 'Remove a link',
  args: [
    ['<from>', 'an issue'],
    ['<type>', LINK_TYPES.join(', ')],
    ['<to>', 'the other issue'],
  ],
  run: (cli, [from, type, to]) =>
    cli.report('issues.unlink', { from, type, to }, (link) =>
      escapeLine(`Unlinked: ${link.from} ${link.type} ${link.to}`),
    ),
});

export const reparentCommand = defineCommand<[string, string[]]>({
  summary: 'Give several issues one parent',
  args: [
    ['<parent>', 'the parent'],
    ['<child...>', 'its new children'],
  ],
  run: (cli, [parent, children]) =>
    cli.report('issues.reparent', { parent, children }, (issues) =>
      confirm(`Under ${escapeLine(issues[0]?.parentId)}:`, issues),
    ),
});

export const cyclesCommand = defineCommand({
  summary: 'Find issues that wait for each other',
  details:
    'Edits by hand can make a cycle of blockers or of parents. A ring may also run through a parent, which waits for its children and hands its blockers down to them.',
  options: [['--all', 'every spec, which is the default here']],
  run: (cli) => cli.report('issues.cycles', {}, (cycles) => lines(cycles.map(describeCycle)) || 'No cycles.'),
});

function describeCycle({ type, ids, waits }: CycleOrRing): string {
  if (waits) return lines(escapeBlock(describeRing(waits)), escapeLine(named(howToBreak(waits))));
  return escapeLine(named(`${ids.join(' → ')}  (break it with \`sl issue unlink ${ids[0]} ${type} ${ids[1]}\`)`));
}
