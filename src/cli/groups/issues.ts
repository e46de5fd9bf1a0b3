import type { CommandGroup } from '../command.js';

export const ISSUES_COMMANDS: CommandGroup = {
  summaries: {
    issue: 'Track issues',
  },
  commands: {
    'issue create': () => import('../commands/issue/create.js'),
    'issue list': () => import('../commands/issue/list.js'),
    'issue show': () => import('../commands/issue/show.js'),
    'issue update': () => import('../commands/issue/update.js'),
    'issue comment': () => import('../commands/issue/comment.js'),
    'issue close': () => import('../commands/issue/close.js'),
    'issue reopen': () => import('../commands/issue/reopen.js'),
    'issue delete': () => import('../commands/issue/delete.js'),
    'issue link': () => import('../commands/issue/link.js'),
    'issue unlink': () => import('../commands/issue/unlink.js'),
    'issue reparent': () => import('../commands/issue/reparent.js'),
    'issue ready': () => import('../commands/issue/ready.js'),
    'issue claim': () => import('../commands/issue/claim.js'),
    'issue blocked': () => import('../commands/issue/blocked.js'),
    'issue cycles': () => import('../commands/issue/cycles.js'),
    'issue stats': () => import('../commands/issue/stats.js'),
    'issue search': () => import('../commands/issue/search.js'),
    'issue duplicates': () => import('../commands/issue/duplicates.js'),
    'issue export': () => import('../commands/issue/export.js'),
    'issue import': () => import('../commands/issue/import.js'),
    'issue migrate': () => import('../commands/issue/migrate.js'),
    'issue repair': () => import('../commands/issue/repair.js'),
  },
};
