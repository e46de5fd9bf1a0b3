import { ACCIDENTS, REWRITES } from './actions/accidents.js';
import { COMMANDS, TABLE_COMMANDS } from './actions/commands.js';
import { DRAFTS } from './actions/drafts.js';
import { BY_HAND, EDITORS, GO_PROGRAM } from './actions/files.js';
import { GIT } from './actions/git.js';
import { REMOTES, SYNCS } from './actions/syncs.js';
import type { Actions } from './step.js';

/** The groups of steps that `--without` can leave out. */
export const GROUPS: Record<string, Actions> = {
  table: TABLE_COMMANDS,
  hand: BY_HAND,
  editors: EDITORS,
  go: GO_PROGRAM,
  git: GIT,
  accidents: ACCIDENTS,
  rewrites: REWRITES,
  remotes: REMOTES,
  branches: DRAFTS,
};

export function actionsWithout(leftOut: readonly string[]): Actions {
  const chosen = Object.entries(GROUPS).filter(([name]) => !leftOut.includes(name));
  return Object.fromEntries([COMMANDS, SYNCS, ...chosen.map(([, actions]) => actions)].flatMap(Object.entries));
}
