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
    'issue close': () => import('../work/close.js'),
    'issue reopen': () => import('../work/reopen.js'),
    'issue delete': () => import('./delete.js'),
    'issue link': () => import('./link.js'),
    'issue unlink': () => import('./unlink.js'),
    'issue dep add': () => import('../work/dep/add.js'),
    'issue dep remove': () => import('../work/dep/remove.js'),
    'issue dep tree': () => import('../work/dep/tree.js'),
    'issue reparent': () => import('./reparent.js'),
    'issue ready': () => preset('ready', import('../find/ready.js')),
    'issue claim': () => preset('claim', import('../work/claim.js')),
    'issue release': () => import('../work/release.js'),
    'issue defer': () => import('../work/defer.js'),
    'issue undefer': () => import('../work/undefer.js'),
    'issue blocked': () => preset('blocked', import('../find/blocked.js')),
    'issue cycles': () => import('./cycles.js'),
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

async function preset(name: PresetName, loading: Promise<{ default: CommandSpec }>): Promise<{ default: CommandSpec }> {
  return { default: (await import('./presets.js')).withPreset(name, (await loading).default) };
}
