import type { CommandGroup } from '../command.js';

export const BRANCHES_COMMANDS: CommandGroup = { commands: {} };
