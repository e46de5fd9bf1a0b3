import type { CommandGroup } from '../command.js';

export const DAILY_WRITES_COMMANDS: CommandGroup = { commands: {} };
