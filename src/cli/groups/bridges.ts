import type { CommandGroup } from '../command.js';

export const BRIDGES_COMMANDS: CommandGroup = { commands: {} };
