import type { CommandGroup } from './command.js';
import { DAILY_READS_COMMANDS } from './groups/daily-reads.js';
import { DAILY_WRITES_COMMANDS } from './groups/daily-writes.js';
import { AGENTS_COMMANDS } from './groups/agents.js';
import { BRANCHES_COMMANDS } from './groups/branches.js';
import { BRIDGES_COMMANDS } from './groups/bridges.js';
import { FRONTS_COMMANDS } from './groups/fronts.js';
import { FORMULAS_COMMANDS } from './groups/formulas.js';
import { HISTORY_COMMANDS } from './groups/history.js';
import { ISSUES_COMMANDS } from './groups/issues.js';
import { MEMORY_COMMANDS } from './groups/memory.js';
import { SETUP_COMMANDS } from './groups/setup.js';
import { SHELL_COMMANDS } from './groups/shell.js';
import { SYNC_COMMANDS } from './groups/sync.js';
import { TABLES_COMMANDS } from './groups/tables.js';

const ALL: CommandGroup[] = [
  SYNC_COMMANDS,
  SETUP_COMMANDS,
  ISSUES_COMMANDS,
  HISTORY_COMMANDS,
  TABLES_COMMANDS,
  MEMORY_COMMANDS,
  FORMULAS_COMMANDS,
  FRONTS_COMMANDS,
  BRIDGES_COMMANDS,
  BRANCHES_COMMANDS,
  AGENTS_COMMANDS,
  DAILY_WRITES_COMMANDS,
  DAILY_READS_COMMANDS,
  SHELL_COMMANDS,
];

export const GROUPS = Object.fromEntries(ALL.flatMap(({ summaries = {} }) => Object.entries(summaries)));

export const COMMANDS = Object.fromEntries(ALL.flatMap(({ commands }) => Object.entries(commands)));
