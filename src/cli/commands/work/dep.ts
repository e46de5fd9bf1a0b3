import { briefOf } from '../../../issues/views/brief.js';
import type { Link } from '../../../model/issue-types.js';
import { parseChoice } from '../../../text/input.js';
import { type CommandSpec, defineCommand } from '../../command.js';
import { ISSUE_ID } from '../../issue-options.js';
import { AS_OF } from '../../options.js';
import { escapeLine } from '../../terminal/text.js';
import { drawSurroundings } from '../../views/issue-tree.js';

// `sl dep` speaks as Beads does: the first issue depends on the second.

const LINK_TYPE_OF = {
  blocks: 'blocks',
  'blocked-by': 'blocks',
  'parent-child': 'parent',
  parent: 'parent',
  related: 'related',
  'relates-to': 'related',
  'discovered-from': 'discovered-from',
} as const;

const DEPENDENCY_INPUT: Pick<CommandSpec, 'args' | 'options'> = {
  args: [
    ['<issue>', 'the issue that waits, or the child'],
    ['<depends-on>', 'its blocker, or its parent'],
  ],
  options: [['-t, --type <type>', 'blocks (the default), parent-child, related, discovered-from']],
};

function toLink(issue: string, dependsOn: string, typeName = 'blocks'): Link {
  const type =
    LINK_TYPE_OF[parseChoice('--type', typeName, Object.keys(LINK_TYPE_OF) as (keyof typeof LINK_TYPE_OF)[])];
  return type === 'blocks' ? { from: dependsOn, type, to: issue } : { from: issue, type, to: dependsOn };
}

/** In full words, since the order of the two ids is easy to get wrong. */
function describeLink({ from, type, to }: Link): string {
  const sentences = {
    blocks: `${to} waits for ${from}`,
    parent: `${from} is a child of ${to}`,
    related: `${from} is related to ${to}`,
    'discovered-from': `${from} was discovered from ${to}`,
  };
  return escapeLine(sentences[type]);
}

export const addCommand = defineCommand<[string, string], { type?: string }>({
  summary: 'Make the first issue depend on the second',
  details: 'A cycle is refused, and a ring through a parent gets a warning. A blocker may be external:PROJECT:ID.',
  ...DEPENDENCY_INPUT,
  examples: ['sl dep add SL-1a2b3c SL-4d5e6f', 'sl dep add SL-1a2b3c SL-7a8b9c --type parent-child'],
  run: (cli, [issue, dependsOn], { type }) =>
    cli.report('issues.link', toLink(issue, dependsOn, type), (link) => `Added: ${describeLink(link)}`),
});

export const removeCommand = defineCommand<[string, string], { type?: string }>({
  summary: 'Remove a dependency',
  ...DEPENDENCY_INPUT,
  run: (cli, [issue, dependsOn], { type }) =>
    cli.report('issues.unlink', toLink(issue, dependsOn, type), (link) => `Removed: ${describeLink(link)}`),
});

export const treeCommand = defineCommand<[string], { full?: boolean; asOf?: string }>({
  summary: 'Draw what an issue waits for, and what waits for it',
  details: 'Its parents and children are drawn too. JSON lists each of these issues once, the issue itself first.',
  args: [ISSUE_ID],
  options: [['--full', 'whole records in JSON'], AS_OF],
  isPaged: true,
  async run(cli, [id], { full, asOf }) {
    const { issue, issues } = await cli.call('issues.surroundings', { id, asOf });
    const ordered = [issue, ...issues.filter((other) => other.id !== issue.id)];
    return {
      json: full ? ordered : ordered.map((other) => ({ ...briefOf(other), blocked_by: other.blocked_by ?? [] })),
      text: () => drawSurroundings(issue, issues),
    };
  },
});
