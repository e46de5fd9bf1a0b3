import type { CommandGroup } from '../command.js';

export const AGENTS_COMMANDS: CommandGroup = { commands: {} };
