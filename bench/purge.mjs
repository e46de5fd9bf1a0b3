// A text in every version of one 3 MB file: the purge, and the sync of a teammate who follows it.
import { generateIssues, idOf } from './data.mjs';
import { printHeading, printRow } from './rig.mjs';

const TEXT = 'A name to be forgotten';
// The rig has all of a batch's versions in memory.
const COMMITS_AT_ONCE = 100;

export function purge(rig, commits) {
  const issues = generateIssues(3000, 1);
  issues[0].description = TEXT;
  for (const clone of ['purger', 'teammate']) rig.clone(clone);
  rig.saveIssues('purger', issues);
  rig.sl('purger', 'sync');
  for (let done = 0; done < commits; done += COMMITS_AT_ONCE)
    rig.addCommits('remote', issues, Math.min(COMMITS_AT_ONCE, commits - done));
  for (const clone of ['purger', 'teammate']) {
    rig.sl(clone, 'sync --no-push');
    rig.awaitUpkeep(clone);
  }
  rig.sl('teammate', `update ${idOf(1)} -p 0`);
  printHeading();
  printRow('`purge`', rig.measureOnce('purger', 'purge --yes', TEXT));
  printRow("The teammate's `sync`", rig.measureOnce('teammate', 'sync'));
  for (const clone of ['purger', 'teammate']) rig.awaitUpkeep(clone);
}
