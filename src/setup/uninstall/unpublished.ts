import { LedgerError } from '../../../merge/error.js';
import { fetchedTips } from '../../../sync/exchange/remote/published-tips.js';
import { tryFetch } from '../../../sync/exchange/status.js';
import { sameRecords } from '../../../sync/exports/same-records.js';
import { scanExports } from '../../../sync/exports/scan.js';
import { ExportState } from '../../../sync/exports/state.js';
import { readRef } from '../../../sync/git/refs.js';
import { gitText } from '../../../sync/git/runner.js';
import { Ledger } from '../../../sync/ledger/ledger.js';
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

/** This clone's branches are fetched first, since the remote may have lost them. If it is down, the last fetch counts. */
export async function findPublished(store: Store, branches: Iterable<string>): Promise<string[]> {
  const gone = new Set<string>();
  for (const own of [...branches].map((name) => store.onDataBranch(name))) {
    const remote = own.remote();
    const fetched = remote && (await tryFetch(new Ledger(own), remote));
    if (!remote || !fetched) break;
    if (fetched.tip === undefined) gone.add(`${remote.name}/${own.dataBranch}`);
  }
  return store.gitConfig.remotes.flatMap((name) =>
    [...fetchedTips(store, { name })].flatMap(([branch, tip]) => (gone.has(`${name}/${branch}`) ? [] : tip)),
  );
}

/** It only compares the exports. Taking them in would write to a ledger that is about to go. */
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

/** After a rewrite of the remote, only a backup holds these values. */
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
