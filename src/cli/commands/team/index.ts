import type { CommandGroup } from '../../command.js';

export const TEAM: CommandGroup = {
  heading: 'Work as a team',
  commands: {
    inbox: () => import('./inbox.js'),
    ask: async () => (await import('./questions.js')).askCommand,
    answer: async () => (await import('./questions.js')).answerCommand,
    submit: () => import('./submit.js'),
    wait: () => import('./wait.js'),
    work: () => import('./work.js'),
  },
};
