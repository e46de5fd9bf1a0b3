import type { CommandGroup, CommandSpec } from '../../command.js';
import type { PresetName } from './presets.js';

export const ISSUE: CommandGroup = {
  heading: "SpecLedger's verbs",
  summaries: {
    issue: "Track issues, with SpecLedger's defaults",
  },
  commands: {
    'issue create': () => preset('create', import('../work/create.js')),
    'issue list': () => preset('list', import('../find/list.js')),
    'issue show': () => preset('show', import('../find/show.js')),
    'issue update': () => preset('update', import('../work/update.js')),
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
    'issue ready': () => preset('ready', import('../find/ready.js')),
    'issue claim': () => preset('claim', import('../work/claim.js')),
    'issue release': () => import('../work/release.js'),
    'issue defer': async () => (await import('../work/deferral.js')).deferCommand,
    'issue undefer': async () => (await import('../work/deferral.js')).undeferCommand,
    'issue blocked': () => preset('blocked', import('../find/blocked.js')),
    'issue cycles': async () => (await import('./links.js')).cyclesCommand,
    'issue stats': () => preset('stats', import('../plan/stats.js')),
    'issue search': () => preset('search', import('../find/search.js')),
    'issue duplicates': () => preset('duplicates', import('./duplicates.js')),
    'issue export': () => preset('export', import('../plan/export.js')),
    'issue import': () => import('../plan/import.js'),
    'issue migrate': () => import('./migrate.js'),
    'issue repair': () => import('./repair.js'),
    'issue status': () => import('../find/status.js'),
  },
};

async function preset(name: PresetName, loading: Promise<{ default: CommandSpec }>): Promise<CommandSpec> {
  return (await import('./presets.js')).withPreset(name, (await loading).default);
}
