// Where each damaged ref goes, and what to tell of it.
import { moveTags } from '../../exchange/unpublished.js';
import type { RefUpdate } from '../../git/refs.js';
import { listLines } from '../../records/tree-diff.js';
import type { Notice } from '../../records/types.js';
import { withFormatMarker } from '../../store/branch.js';
import { commitMessage, writeCommits } from '../../store/commit-writer.js';
import { findBrokenUserRefs, type Ref, type Survey } from '../../store/damage.js';
import type { Store } from '../../store/store.js';
import type { RebuiltHistory } from './rebuilt-history.js';

export interface MendedRefs {
  updates: RefUpdate[];
  /** The branches whose newest state could not be made again. */
  setBack: Store[];
  losses: Notice[];
}

const MARKS = 'refs/specledger/synced/';
const BRANCHES = 'refs/heads/';
const FETCHED = /^refs\/(?:remotes|specledger\/fetched)\//;

export function mendRefs(current: Store, survey: Survey, history: RebuiltHistory): MendedRefs {
  const { broken } = survey.graph;
  const damaged = [...survey.refs, ...deletedBranch(survey)].filter(({ oid }) => broken.has(oid));
  const take = (isWanted: (ref: string) => boolean): Ref[] => damaged.filter(({ ref }) => isWanted(ref));
  const copy = ({ ref, oid }: Ref): RefUpdate => ({
    ref,
    to: survey.graph.typeOf(oid) === 'commit' ? history.mend(oid) : undefined,
  });
  // The marks come first, since a branch falls back on its own. With its mark moved along, a sync replays only our work.
  const marks = take((ref) => ref.startsWith(MARKS)).map(copy);
  const published = new Set(history.successors.keys());
  const setBack: Store[] = [];
  const branches = take((ref) => ref.startsWith(BRANCHES)).map(({ ref, oid }) => {
    const store = current.with({ branch: ref.slice(BRANCHES.length) });
    const syncedRef = store.remote()?.syncedRef;
    const tip = history.mend(oid, survey.refs.find((mark) => mark.ref === syncedRef)?.oid);
    if (history.inexact.has(oid)) setBack.push(store);
    return { ref, to: tip && complete(store, tip, (old) => (published.has(old) ? old : history.successors.get(old))) };
  });
  const fetched = take((ref) => FETCHED.test(ref)).map(({ ref }) => ({ ref, to: undefined }));
  const backups = take((ref) => !ref.startsWith(MARKS) && !ref.startsWith(BRANCHES) && !FETCHED.test(ref)).map(copy);
  const updates = [...branches, ...marks, ...fetched, ...backups];
  const losses = describeLosses(history, { branches, marks, backups, setBack });
  return { updates, setBack, losses: [...losses, ...describeUserRefs(current, survey)] };
}

/** After the repair nothing of ours leads there, so no later look would find them. */
function describeUserRefs(store: Store, survey: Survey): Notice[] {
  const refs = findBrokenUserRefs(store, survey);
  const message = `These refs of your own still lead to what is lost:${listLines(refs, String)}`;
  return refs.length > 0 ? [{ level: 'warning', message, hint: 'Move or delete them, or `git gc` will fail.' }] : [];
}

/** The next command would bring it back from the worktree. */
function deletedBranch({ refs, worktrees }: Survey): Ref[] {
  return worktrees.flatMap(({ store, commits: [oid] }) =>
    oid === undefined || refs.some(({ ref }) => ref === store.ref) ? [] : { ref: store.ref, oid },
  );
}

/** Adds a commit if tags name commits that were copied, or if the format's marker was lost. */
function complete(
  store: Store,
  commit: string,
  successorOf: (commit: string) => string | undefined,
): string | undefined {
  const tree = store.treeAt(commit);
  const message = commitMessage('Follow the repair of the history');
  return writeCommits(store, { commit, tree }, [{ tree: moveTags(withFormatMarker(tree), successorOf), message }])
    .commit;
}

function describeLosses(
  { losses }: RebuiltHistory,
  moved: Record<'branches' | 'marks' | 'backups', RefUpdate[]> & { setBack: Store[] },
): Notice[] {
  const notices: Notice[] = [];
  const tell = (message: string, hint?: string): unknown => notices.push({ level: 'warning', message, hint });
  if (losses.length > 0) tell(`These were nowhere to be found:${listLines(losses, String)}`);
  for (const { ref } of moved.branches) {
    const branch = ref.slice(BRANCHES.length);
    if (moved.setBack.some((store) => store.ref === ref))
      tell(
        `The last changes to ${branch} were among them. They come back only as far as the exports or the remote hold them.`,
        'Check your latest work with `sl log` and `sl conflicts`, then run `sl sync`.',
      );
    else tell(`Every record on ${branch} is as it was. In its history, a lost step is now part of the next commit.`);
  }
  if (moved.marks.length > 0)
    tell('Published commits were copied, so the next sync may say that the remote was rewritten.', 'Run `sl sync`.');
  for (const { ref, to } of moved.backups)
    tell(to === undefined ? `Nothing is left of the backup ${ref}.` : `The backup ${ref} has what is left of it.`);
  return notices;
}
