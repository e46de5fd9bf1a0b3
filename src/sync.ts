import { LedgerError } from '../merge/error.js';
import { sync } from '../sync/publish/sync.js';
import { diffTrees, listChanges, listLines } from '../sync/store/tree-diff.js';
import type { Tree } from '../sync/store/tree.js';
import type { SyncOptions, SyncReport } from '../sync/types.js';
import { missingSections } from './issues/template.js';
import { ISSUES } from './layout.js';
import type { Project } from './project.js';

/** Sync, with the settings that concern issues applied. */
export function syncProject(project: Project, options: SyncOptions = {}): Promise<SyncReport> {
  const push = options.push ?? !project.settings['no-push'];
  return sync(project.ledger, {
    ...options,
    push,
    beforePush: (published, ours) => checkOutgoing(project, published, ours),
  });
}

/** `validation.on-sync` looks only at the open issues that this push would publish. */
function checkOutgoing({ settings, notify }: Project, published: Tree, ours: Tree): void {
  const strictness = settings['validation.on-sync'];
  if (strictness === 'none') return;
  const faults = listChanges(diffTrees(published, ours)).flatMap(({ table, id, after }) => {
    const missing =
      table === ISSUES && after && after.row.value.status !== 'closed' ? missingSections(after.row.value) : [];
    return missing.length > 0 ? `${id} lacks: ${missing.join(', ')}` : [];
  });
  if (faults.length === 0) return;
  const message = `validation.on-sync found issues without their required sections:${listLines(faults, String)}`;
  const hint = 'Add them with `sl issue update ID --acceptance-criteria TEXT`, or as headings in the description.';
  if (strictness === 'error') throw new LedgerError('RULE_BROKEN', message, `Nothing was pushed. ${hint}`);
  notify({ level: 'warning', message, hint });
}
