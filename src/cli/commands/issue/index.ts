import type { CommandGroup, CommandSpec } from '../../command.js';
import type { PresetName } from './presets.js';

export const ISSUE: CommandGroup = {
  heading: "SpecLedger's verbs",
  summaries: {
    issue: "Track issues, with SpecLedger's defaults",
  },
  commands: {
    'issue create': async () => preset('create', (await import('../work/create.js')).default),
    'issue list': async () => preset('list', (await import('../find/lists.js')).listCommand),
    'issue show': async () => preset('show', (await import('../find/show.js')).default),
    'issue update': async () => preset('update', (await import('../work/update.js')).default),
    'issue edit': () => import('../work/edit.js'),
    'issue comment': () => import('../work/comment.js'),
    'issue close': async () => (await import('../work/closing.js')).closeCommand,
    'issue reopen': async () => (await import('../work/closing.js')).reopenCommand,
    'issue delete': () => import('./delete.js'),
    'issue link': async () => (await import('./links.js')).linkCommand,
    'issue unlink': async () => (await import('./links.js')).unlinkCommand,
    'issue dep add': async () => (await import('../work/dep.js')).addCommand,
    'issue dep remove': async () => (await import('../work/dep.js')).removeCommand,
    'issue dep tree': async () => (await import('../work/dep.js')).treeCommand,
    'issue reparent': async () => (await import('./links.js')).reparentCommand,
    'issue ready': async () => preset('ready', (await import('../find/lists.js')).readyCommand),
    'issue claim': async () => preset('claim', (await import('../work/claims.js')).claimCommand),
    'issue release': async () => (await import('../work/claims.js')).releaseCommand,
    'issue defer': async () => (await import('../work/deferral.js')).deferCommand,
    'issue undefer': async () => (await import('../work/deferral.js')).undeferCommand,
    'issue blocked': async () => preset('blocked', (await import('../find/lists.js')).blockedCommand),
    'issue cycles': async () => (await import('./links.js')).cyclesCommand,
    'issue stats': async () => preset('stats', (await import('../plan/stats.js')).default),
    'issue search': async () => preset('search', (await import('../find/lists.js')).searchCommand),
    'issue duplicates': async () => preset('duplicates', (await import('./duplicates.js')).default),
    'issue export': async () => preset('export', (await import('../plan/export.js')).default),
    'issue import': () => import('../plan/import.js'),
    'issue migrate': () => import('./migrate.js'),
    'issue repair': () => import('./repair.js'),
    'issue status': () => import('../find/status.js'),
  },
};

async function preset(name: PresetName, command: CommandSpec): Promise<CommandSpec> {
  return (await import('./presets.js')).withPreset(name, command);
}
