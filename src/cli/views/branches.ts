import type { BranchDeletion, BranchMerge, DataBranch } from '../../project/branches/types.js';
import { CONFLICTS_HINT } from '../../project/sync-notices.js';
import { named } from '../../text/name-in-hints.js';
import { escapeLine, lines, style } from '../terminal/text.js';
import { wrapOnTerminal } from '../terminal/wrap.js';
import { conflictLine } from './conflicts.js';
import { recordLine, section } from './records.js';

export function renderBranches(branches: readonly DataBranch[]): string {
  const width = Math.max(...branches.map(({ name }) => name.length));
  return lines(
    branches.map((branch) => {
      const name = branch.name.padEnd(width);
      return `${branch.current ? `* ${style.green(name)}` : `  ${name}`}  ${style.dim(placeOf(branch))}`;
    }),
  );
}

export function renderMerge({ name, into, commit, incoming, conflicts, renamed, restored }: BranchMerge): string {
  if (commit === null) return `${into} already has everything from ${name}.`;
  const text = lines(
    section('Came in', incoming, recordLine),
    section('Kept from a mass deletion', restored, recordLine),
    section('Renamed, since both branches used the id', renamed, ({ from, to }) => escapeLine(`${from} is now ${to}`)),
    section('Conflicts', conflicts, conflictLine),
    conflicts.length > 0 && named(CONFLICTS_HINT),
    style.green(`Merged ${name} into ${into}.`),
  );
  return wrapOnTerminal(text);
}

export function renderDeletion({ name, commit, backup, published }: BranchDeletion): string {
  const onRemote = {
    none: undefined,
    kept: named(`The remote still has it: \`sl branch delete ${name} --published\` deletes that.`),
    deleted: 'It is gone from the remote too. Teammates keep their own copies.',
  }[published];
  return lines(
    `Deleted ${name}. Its backup is ${backup}.`,
    named(`\`sl branch create ${name} --from ${commit.slice(0, 12)}\` brings it back.`),
    onRemote,
  );
}

function placeOf({ local, published }: DataBranch): string {
  if (!published) return 'not published';
  return local ? 'published' : 'on the remote only';
}
