import type { CommandGroup } from './command.js';
import { AGENTS } from './commands/agents/index.js';
import { BRIDGES } from './commands/bridges/index.js';
import { FIND } from './commands/find/index.js';
import { HISTORY } from './commands/history/index.js';
import { ISSUE } from './commands/issue/index.js';
import { PLAN } from './commands/plan/index.js';
import { SETUP } from './commands/setup/index.js';
import { SHARE } from './commands/share/index.js';
import { TEAM } from './commands/team/index.js';
import { WORK } from './commands/work/index.js';

/** In the order of the help. */
export const GROUPS: readonly CommandGroup[] = [FIND, WORK, TEAM, SHARE, AGENTS, HISTORY, PLAN, BRIDGES, SETUP, ISSUE];

export const SUMMARIES = Object.fromEntries(GROUPS.flatMap(({ summaries = {} }) => Object.entries(summaries)));
export const COMMANDS = Object.fromEntries(GROUPS.flatMap(({ commands }) => Object.entries(commands)));
