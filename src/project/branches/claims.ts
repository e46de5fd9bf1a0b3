import { hasCode, LedgerError } from '../../../merge/error.js';
import { MAIN } from '../../../sync/store/data-branches.js';
import type { Project } from '../project.js';

/** For a claim or a release, which the whole team must see whatever branch the checkout is on. */
export async function onMain<T>(project: Project, what: string, work: (main: Project) => Promise<T>): Promise<T> {
  const { isMain, dataBranch } = project.store;
  if (isMain) return work(project);
  try {
    const result = await work(project.onBranch(MAIN));
    project.inform(
      `The ${what} went to main. This checkout is on the data branch ${dataBranch}.`,
      '`sl branch merge main` brings it here.',
    );
    return result;
  } catch (error) {
    if (!(error instanceof LedgerError) || !hasCode(error, 'NOT_FOUND')) throw error;
    const hint = `A ${what} always goes to main, which gets the issues of ${dataBranch} only when that is merged.`;
    throw new LedgerError(error.code, `On main: ${error.message}`, hint, error.details);
  }
}
