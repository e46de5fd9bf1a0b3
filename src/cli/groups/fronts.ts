import type { CommandGroup } from '../command.js';

export const FRONTS_COMMANDS: CommandGroup = { commands: { web: () => import('../commands/plan/web.js') } };
