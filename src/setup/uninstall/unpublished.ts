import { LedgerError } from '../../../merge/error.js';
import { fetchedTips, listOrRecallTips } from '../../../sync/exchange/published-tips.js';
import { sameRecords } from '../../../sync/exports/same-records.js';
import { scanExports } from '../../../sync/exports/scan.js';
import { ExportState } from '../../../sync/exports/state.js';
import { readRef } from '../../../sync/git/refs.js';
import { gitText } from '../../../sync/git/runner.js';
import { listLines } from '../../../sync/records/tree-diff.js';
import { dataBranchOf, MAIN } from '../../../sync/store/data-branches.js';
import { undecidedHistories } from '../../../sync/store/dropped-history.js';
import type { Store } from '../../../sync/store/store.js';
import type { LocalLedger } from './local-ledger.js';

type Tips = LocalLedger['tips'];

interface Unpublished {
  what: string;
  remedy: string;
}

/** The tips last fetched. The remote is asked which of its branches are still there, since that may be long ago. */
export async function findPublished(store: Store): Promise<string[]> {
  const main = store.remote();
  const fetched = store.gitConfig.remotes.map(async (name) => {
    const tips = fetchedTips(store, { name });
    const there = name === main?.name && tips.size > 0 ? await listOrRecallTips(store, main) : tips;
    return [...tips].flatMap(([branch, tip]) => (there.has(branch) ? tip : []));
  });
  return (await Promise.all(fetched)).flat();
}

/** It neither fetches nor takes anything in. */
export function refuseUnpublished(
  store: Store,
  checkouts: readonly Store[],
  tips: Tips,
  published: readonly string[],
): void {
  if (tips.size === 0) return;
  const found = [
    ...unpublishedCommits(store, tips, published),
    ...waitingValues(store, tips),
    ...checkouts.flatMap((checkout) => editsIn(checkout, tips)),
  ];
  if (found.length === 0) return;
  const unpublished = found.map(({ what }) => what);
  const remedies = store.remote()
    ? [...new Set(found.map(({ remedy }) => remedy))]
    : [
        `This ledger has no remote. To keep it, run \`git bundle create ledger.bundle --branches='${store.mainBranch}*'\`.`,
      ];
  throw new LedgerError(
    'RULE_BROKEN',
    `Nothing was removed, since this clone has unpublished work:${listLines(unpublished, String)}`,
    [...remedies, '`sl uninstall --force` goes on, and loses that work.'].join(' '),
    { unpublished },
  );
}

function unpublishedCommits(store: Store, tips: Tips, published: readonly string[]): Unpublished[] {
  const { repo } = store;
  const countOf = (commits: readonly string[]): number =>
    Number(gitText(repo, ['rev-list', '--count', ...commits, '--not', ...published, '--']));
  return [...tips].flatMap(([name, commits]) => {
    const count = countOf(commits);
    // The first commit of `sl init` holds nothing.
    if (count === 0 || (count === 1 && commits.every((commit) => store.treeAt(commit).tables.length === 0))) return [];
    const first = name === store.dataBranch ? '' : `\`sl branch switch ${name}\` and `;
    const remote = store.onDataBranch(name).remote();
    const synced = remote && readRef(repo, remote.syncedRef);
    const isDropped = name === MAIN && synced !== undefined && countOf([synced]) > 0;
    return {
      what: `${count} ${count === 1 ? 'commit' : 'commits'} on ${name === MAIN ? store.mainBranch : `the data branch ${name}`}`,
      remedy: `Run ${first}\`sl sync\`${isDropped ? ', and if the remote has lost them, `sl recover`' : ''}.`,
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
