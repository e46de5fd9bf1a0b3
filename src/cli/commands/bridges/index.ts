import type { BridgeName } from '../../../bridges/types.js';
import type { CommandGroup } from '../../command.js';

export const BRIDGES: CommandGroup = {
  heading: 'Connect other trackers',
  summaries: {
    github: 'Sync with GitHub Issues',
    linear: 'Sync with Linear',
    jira: 'Sync with Jira Cloud',
  },
  commands: { ...commandsOf('github', 'GitHub'), ...commandsOf('linear', 'Linear'), ...commandsOf('jira', 'Jira') },
};

function commandsOf(name: BridgeName, title: string): CommandGroup['commands'] {
  return {
    [`${name} sync`]: async () => ({ default: (await import('./sync.js')).syncCommand(name, title) }),
    [`${name} status`]: async () => ({
      default: (await import('./status.js')).statusCommand(name, title),
    }),
    [`${name} link`]: async () => ({ default: (await import('./link.js')).linkCommand(name, title) }),
    [`${name} unlink`]: async () => ({
      default: (await import('./link.js')).unlinkCommand(name, title),
    }),
  };
}
