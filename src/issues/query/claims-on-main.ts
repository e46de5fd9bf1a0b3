import { Draft } from '../../../sync/records/draft.js';
import { MAIN } from '../../../sync/store/data-branches.js';
import { ISSUES } from '../../model/layout.js';
import type { IssueSource } from './select.js';
import { listUnclosed } from './unclosed.js';

/** Claims go to main. On a draft, this lays them over its open issues, for screens that say who works on what. */
export async function withClaimsOnMain(source: IssueSource): Promise<IssueSource> {
  const { project, tree } = source;
  if (project.store.isMain || project.isInOneCommit) return source;
  const main = await project.onBranch(MAIN).head();
  project.store.follow(tree);
  const shown = new Draft(tree);
  for (const { id, status, assignee } of listUnclosed(main.tree)) {
    const own = status === 'in_progress' && assignee ? tree.find(ISSUES, id) : undefined;
    if (own?.row.value.status === 'open') shown.put(ISSUES, own.path, { ...own.row.value, status, assignee });
  }
  return shown.isEmpty ? source : { ...source, tree: shown.toTree() };
}
