import { LedgerError } from '../../../merge/error.js';
import { sameRecords } from '../../../sync/exports/same-records.js';
import { scanExports } from '../../../sync/exports/scan.js';
import { ExportState } from '../../../sync/exports/state.js';
import { gitText } from '../../../sync/git/runner.js';
import { listLines } from '../../../sync/records/tree-diff.js';
import { dataBranchOf, MAIN, tipsUnder } from '../../../sync/store/data-branches.js';
import { undecidedHistories } from '../../../sync/store/dropped-history.js';
import type { Store } from '../../../sync/store/store.js';
import type { LocalLedger } from './local-ledger.js';

type Tips = LocalLedger['tips'];

interface Unpublished {
  what: string;
  remedy: string;
}

/** It goes by what the remotes had when they were last asked, and neither fetches nor takes anything in. */
export function refuseUnpublished(store: Store, checkouts: readonly Store[], tips: Tips): void {
  if (tips.size === 0) return;
  const found = [
    ...unpublishedCommits(store, tips),
    ...waitingValues(store, tips),
    ...checkouts.flatMap((checkout) => editsIn(checkout, tips)),
  ];
  if (found.length === 0) return;
  const unpublished = found.map(({ what }) => what);
  const remedies = store.remote()
    ? [...new Set(found.map(({ remedy }) => remedy))]
    : [`This ledger has no remote. To keep it, run \`git bundle create ledger.bundle ${store.mainBranch}\`.`];
  throw new LedgerError(
    'RULE_BROKEN',
    `Nothing was removed, since this clone has unpublished work:${listLines(unpublished, String)}`,
    [...remedies, '`sl uninstall --force` goes on, and loses that work.'].join(' '),
    { unpublished },
  );
}

function unpublishedCommits(store: Store, tips: Tips): Unpublished[] {
  const { repo, gitConfig } = store;
  const published = gitConfig.remotes.flatMap((name) => [...tipsUnder(store, `refs/remotes/${name}/`).values()]);
  return [...tips].flatMap(([name, commits]) => {
    const count = Number(gitText(repo, ['rev-list', '--count', ...commits, '--not', ...published, '--']));
    // The first commit of `sl init` holds nothing.
    if (count === 0 || (count === 1 && commits.every((commit) => store.treeAt(commit).tables.length === 0))) return [];
    const first = name === store.dataBranch ? '' : `\`sl branch switch ${name}\` and `;
    return {
      what: `${count} ${count === 1 ? 'commit' : 'commits'} on ${name === MAIN ? store.mainBranch : `the data branch ${name}`}`,
      remedy: `Run ${first}\`sl sync\`.`,
    };
  });
}

/** Only a backup has them. */
function waitingValues(store: Store, tips: Tips): Unpublished[] {
  return [...tips.keys()]
    .filter((name) => undecidedHistories(store.onDataBranch(name)).length > 0)
    .map((name) => ({ what: `values on ${name} that a rewrite left waiting`, remedy: 'Run `sl recover`.' }));
}

function editsIn(store: Store, tips: Tips): Unpublished[] {
  const state = new ExportState(store, true);
  const [shown] = tips.get(dataBranchOf(store.mainBranch, state.branch) ?? MAIN) ?? tips.get(MAIN) ?? [];
  const tree = store.treeAt(shown);
  store.follow(tree);
  const { changed, unreadable } = scanExports(store, state, tree);
  const edited = changed.filter(
    ({ path, oid, file }) => oid !== state.entries.get(path)?.seen && !sameRecords(file, tree.file(path)),
  );
  return [
    ...edited.map(({ shownAs }) => ({ what: `edits in ${shownAs}`, remedy: 'Run `sl sync`.' })),
    ...unreadable.map(({ path, hint }) => ({
      what: `${store.nameInCheckout(state.place(path))}, which can't be read`,
      remedy: hint,
    })),
  ];
}
