import type { CommandGroup } from '../command.js';

export const DAILY_READS_COMMANDS: CommandGroup = { commands: {} };
