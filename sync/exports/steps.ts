// Puts judgements into commits: one for each commit of the code, and one for each kind of file.
import { mergeChanges } from '../../merge/merge-changes.js';
import { addTo } from '../../merge/multimap.js';
import type { Change, Placed } from '../../merge/table.js';
import type { Conflict, Rename } from '../../merge/types.js';
import type { Author } from '../git/commits.js';
import { storeConflict, storeConflictOnce } from '../records/conflicts/conflicts.js';
import { Draft } from '../records/draft.js';
import { remember } from '../records/known-lines.js';
import { removeOtherHalves } from '../records/links/other-halves.js';
import { relinkRestored } from '../records/links/restored-links.js';
import { recordDeletions } from '../records/tombstones.js';
import { listChanges, nameChanges, type TableChange } from '../records/tree-diff.js';
import { mentionsIn, type Tree } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';
import { attributeToActor } from '../store/conflict-authors.js';
import { lineTrailer, type Source, sourceTrailers } from '../store/versions/sources.js';
import type { Judgement } from './judge-lines.js';
import type { LedgerHistory } from './ledger-history.js';
import { mendLinks } from '../records/links/mend-links.js';

/** What becomes one commit of the ledger. */
export interface Step {
  source: Source;
  /** Default: the actor. */
  author?: Author | undefined;
  judgements: Judgement[];
  deletions?: TableChange[];
  /** Conflicts that lie in the files themselves, and that reading them again would find again. */
  findings?: Conflict[];
}

export interface AppliedStep extends Pick<Step, 'source' | 'author'> {
  tree: Tree;
  subject: string;
  trailers: string[];
  changes: TableChange[];
  conflicts: StoredConflict[];
  renamed: Rename[];
}

/** Oldest first. A line of HEAD is credited to the commit that last changed it, unless the whole file is new here. */
export function stepsOf(judgements: readonly Judgement[]): Step[] {
  const steps = new Map<string, Step & { age: number }>();
  for (const judgement of judgements.filter(({ after }) => after)) {
    const { file, line, isCommitted, history, held } = judgement.found;
    const isSnapshot = history ? !judgement.before && file.unseenHead?.isFirst : !held();
    const source = isSnapshot ? 'snapshot' : isCommitted ? 'git' : 'hand';
    const origin = isSnapshot ? undefined : history?.lastChange(line.row.id);
    const key = origin?.commit.oid ?? source;
    const step = steps.get(key) ?? { source, author: origin?.commit.author, judgements: [], age: 0 };
    step.age = Math.max(step.age, isSnapshot ? Number.MAX_SAFE_INTEGER : (origin?.age ?? 0));
    step.judgements.push(judgement);
    steps.set(key, step);
  }
  return [...steps.values()].toSorted((first, second) => second.age - first.age);
}

/** Nothing is written. `past` learns of the step, for the lines that are judged after it. */
export function applyStep(past: LedgerHistory, tree: Tree, step: Step): AppliedStep {
  const { store } = past;
  const { source, author, judgements } = step;
  const draft = new Draft(tree);
  const merged = inBatches(step).map((changes) => mergeBatch(past, draft, step, changes));
  // Half a link that someone typed is left for `sl doctor`. One that git or an old copy brought is nobody's edit.
  const mayBeBroken = source === 'git' || judgements.some(({ told = [] }) => told.length > 0);
  if (!mayBeBroken) removeOtherHalves(draft);
  const findings = [
    ...(step.findings ?? []),
    ...(mayBeBroken ? mendLinks(draft) : []),
    ...relinkRestored(draft, past.history),
  ];
  const attribute = (found: Conflict[]): Conflict[] =>
    attributeToActor(store, { commit: past.tip, tree }, found).map((conflict) =>
      author ? { ...conflict, ours_by: author.name } : conflict,
    );
  const contested = [...judgements, ...merged].flatMap(({ conflicts = [] }) => conflicts);
  const conflicts = [
    ...attribute(contested).map((conflict) => storeConflict(draft, conflict)),
    ...attribute(findings).flatMap((finding) => storeConflictOnce(draft, finding)),
  ];
  recordDeletions(draft, store.identity.actor, 'export');

  // A new record's line is its first version, and so is known already.
  const taken = new Map(
    judgements
      .filter(({ before, conflicts: raised }) => before ?? raised)
      .map(({ found }) => [`${found.file.table}/${found.line.row.id}`, found] as const),
  );
  const changes = listChanges(draft.changes);
  const trailers = changes.flatMap(({ table, id, before, after }) => {
    const found = taken.get(`${table}/${id}`);
    const lines = found ? [remember(found.line, found.isCommitted ? 'git' : 'file')] : [];
    past.add(table, id, { before, after, source, taken: lines });
    return lines.map((line) => lineTrailer(table, id, line));
  });
  return {
    source,
    author,
    tree: draft.toTree(),
    subject: `Take in ${source === 'snapshot' ? '' : 'edits to '}${nameChanges(changes) || 'conflicting values'}`,
    trailers: [...sourceTrailers(source), ...trailers],
    changes,
    conflicts,
    renamed: merged.flatMap(({ renamed }) => renamed),
  };
}

/** File by file, so that two files can't both add one id; and deletions last. */
function inBatches({ judgements, deletions = [] }: Step): TableChange[][] {
  const batches = new Map<string, TableChange[]>();
  for (const { found, before, after } of judgements)
    addTo(batches, found.file.path, { table: found.file.table, id: found.line.row.id, before, after });
  for (const deletion of deletions) addTo(batches, deletion.table, deletion);
  return [...batches.values()];
}

/** The lines are merged already. This sees to ids, links and cycles, as a sync does. */
function mergeBatch(
  { store }: LedgerHistory,
  draft: Draft,
  step: Step,
  batch: readonly TableChange[],
): { conflicts: Conflict[]; renamed: Rename[] } {
  const table = batch[0]?.table ?? '';
  const changes = new Map<string, Change>(batch.map((change) => [change.id, change]));
  // A cycle that the writer's own files hold is left for `sl doctor`. One that only the merge makes is broken.
  const saved = new Set(step.judgements.map(({ found }) => found.file).filter((file) => file.table === table));
  const inWritersFiles = (id: string): Placed | undefined =>
    [...saved].flatMap(({ path, file }) => [file.rows.get(id)].flatMap((row) => (row ? { path, row } : [])))[0];
  const result = mergeChanges({
    table: draft.base.define(table),
    changes,
    theirs: draft.finder(table),
    mentioning: mentionsIn(table, draft),
    base: (id, near) => (step.source === 'git' ? undefined : inWritersFiles(id)) ?? draft.find(table, id, near),
    strategy: store.options.strategy,
  });
  for (const [id, placed] of result.writes) draft.set(table, id, placed, (changes.get(id)?.before ?? placed)?.path);
  return result;
}
