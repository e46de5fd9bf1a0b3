// `sl dep` speaks as Beads does: the first issue depends on the second.
import { parseChoice } from '../text/input.js';
import type { CommandSpec } from './command.js';
import { escapeLine } from './terminal/text.js';

interface Link {
  from: string;
  type: string;
  to: string;
}

const LINK_TYPE_OF = {
  blocks: 'blocks',
  'blocked-by': 'blocks',
  'parent-child': 'parent',
  parent: 'parent',
  related: 'related',
  'relates-to': 'related',
  'discovered-from': 'discovered-from',
};

export const DEPENDENCY_INPUT: Pick<CommandSpec, 'args' | 'options'> = {
  args: [
    ['<issue>', 'the issue that waits, or the child'],
    ['<depends-on>', 'its blocker, or its parent'],
  ],
  options: [['-t, --type <type>', 'blocks (the default), parent-child, related, discovered-from']],
};

export function toLink(issue: string, dependsOn: string, typeName = 'blocks'): Link {
  const type =
    LINK_TYPE_OF[parseChoice('--type', typeName, Object.keys(LINK_TYPE_OF) as (keyof typeof LINK_TYPE_OF)[])];
  return type === 'blocks' ? { from: dependsOn, type, to: issue } : { from: issue, type, to: dependsOn };
}

/** In full words, since the order of the two ids is easy to get wrong. */
export function describeLink({ from, type, to }: Link): string {
  const sentences: Record<string, string> = {
    blocks: `${to} waits for ${from}`,
    parent: `${from} is a child of ${to}`,
    related: `${from} is related to ${to}`,
    'discovered-from': `${from} was discovered from ${to}`,
  };
  return escapeLine(sentences[type]);
}
