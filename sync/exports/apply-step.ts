import { areDistinct, findClashes, followRenames } from '../../merge/id-clash.js';
import { compareAge } from '../../merge/instant.js';
import { mergeChanges } from '../../merge/merge-changes.js';
import { withSharedLinesOnce } from '../../merge/shared-lines.js';
import type { Change, Placed } from '../../merge/table.js';
import type { Conflict, Rename, Strategy } from '../../merge/types.js';
import { attributeToActor } from '../store/conflict-authors.js';
import { sourceTrailer } from '../store/sources.js';
import { commitMessage } from '../store/commit-writer.js';
import { storeConflict, storeConflictOnce } from '../records/conflicts.js';
import { Draft } from '../records/draft.js';
import { removeOtherHalves } from '../records/other-halves.js';
import { relinkRestored } from '../records/restored-links.js';
import { recordDeletions } from '../records/tombstones.js';
import { listChanges, nameChanges, type TableChange } from '../records/tree-diff.js';
import { mentionsIn } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';
import { judgeEdit } from './judge-edit.js';
import type { PastChange } from './ledger-past.js';
import { mendLinks } from './mend-links.js';
import type { Edit, Step, StepTarget } from './step.js';

export interface StepOutcome {
  step: Step;
  changes: TableChange[];
  conflicts: StoredConflict[];
  renamed: Rename[];
  /** Rows that are older versions of the ledger's. */
  leftOut: Placed[];
}

interface Work extends Pick<StepOutcome, 'step' | 'renamed' | 'leftOut'> {
  target: StepTarget;
  draft: Draft;
  conflicts: Conflict[];
  /** Conflicts that reading the same file again would find again. */
  findings: Conflict[];
}

/** Merges one step into the ledger three ways, as one commit or none. */
export function applyStep(target: StepTarget, step: Step): StepOutcome {
  const { store, past } = target;
  const draft = new Draft(target.currentTree());
  const work: Work = {
    target,
    step,
    draft,
    conflicts: [],
    findings: [...(step.findings ?? [])],
    renamed: [],
    leftOut: [],
  };
  for (const edits of inBatches(draft, step)) mergeBatch(work, edits);
  if (step.source === 'snapshot') removeOtherHalves(draft);
  if (step.source === 'git') work.findings.push(...mendLinks(draft));
  const findings = [...work.findings, ...relinkRestored(draft, past.history)];
  const attribute = (found: Conflict[]): Conflict[] =>
    attributeToActor(store, { commit: past.tip, tree: draft.base }, found).map((conflict) =>
      step.author ? { ...conflict, ours_by: step.author.name } : conflict,
    );
  const conflicts = [
    ...attribute(work.conflicts).map((conflict) => storeConflict(draft, conflict)),
    ...attribute(findings).flatMap((finding) => storeConflictOnce(draft, finding)),
  ];
  recordDeletions(draft, store.identity.actor, 'export');
  const changes = listChanges(draft.changes);
  if (!draft.isEmpty) {
    const subject = `Take in ${step.source === 'snapshot' ? '' : 'edits to '}${nameChanges(changes) || 'conflicting values'}`;
    const message = commitMessage(subject, sourceTrailer(step.source));
    target.commit({ tree: draft.toTree(), message, author: step.author }, step.source);
    past.add(draft.changes, step.source);
  }
  return { step, changes, conflicts, renamed: work.renamed, leftOut: work.leftOut };
}

/** File by file, so that two files can't both add one id; and deletions last, without the lines that only moved. */
function* inBatches(draft: Draft, { edits, source, removed = [] }: Step): Generator<Edit[]> {
  const keyOf = (table: string | undefined, id: string): string => `${table}/${id}`;
  const deletions = new Map(edits.filter(({ after }) => !after).map((edit) => [keyOf(edit.table, edit.id), edit]));
  const leftByCommit = new Map(
    removed.map((placed) => [keyOf(draft.base.tableAt(placed.path), placed.row.id), placed]),
  );
  const withOrigin = (edit: Edit): Edit => {
    const { table, id, before, after } = edit;
    if (!after) return edit;
    const key = keyOf(table, id);
    const current = source === 'hand' && !before ? draft.find(table, id, after.path) : undefined;
    const isElsewhere = current && current.path !== after.path && compareAge(after.row.value, current.row.value) >= 0;
    const origin = deletions.get(key)?.before ?? leftByCommit.get(key) ?? (isElsewhere ? current : undefined);
    if (!origin || areDistinct(draft.base.define(table), origin.row, after.row)) return edit;
    deletions.delete(key);
    return { ...edit, before: before ?? origin };
  };
  for (const batch of groupBy(edits, ({ after }) => after?.path)) yield batch.map(withOrigin);
  yield* groupBy([...deletions.values()], ({ table }) => table);
}

function groupBy(edits: readonly Edit[], keyOf: (edit: Edit) => string | undefined): Edit[][] {
  const groups = new Map<string, Edit[]>();
  for (const edit of edits) {
    const key = keyOf(edit);
    if (key !== undefined && groups.get(key)?.push(edit) === undefined) groups.set(key, [edit]);
  }
  return [...groups.values()];
}

function mergeBatch(work: Work, edits: Edit[]): void {
  const { target, step, draft } = work;
  const table = draft.base.define(edits[0]?.table ?? '');
  const byId = new Map(edits.map((edit) => [edit.id, edit]));
  const renames = findClashes(table, byId, draft.finder(table.name));
  const oldIds = new Map(renames.map(({ from, to }) => [to, from]));
  work.renamed.push(...renames.filter(({ to }) => !draft.find(table.name, to)));
  const [usual, doubtful] = [new Map<string, Change>(), new Map<string, Change>()];
  for (const [id, { before, after }] of followRenames(table, byId, renames)) {
    const subject = after ?? before;
    if (!subject) continue;
    const current = draft.find(table.name, id, subject.path);
    const paths = [subject.path, (current ?? before ?? subject).path];
    let changes: PastChange[] | undefined;
    const standing = {
      tree: draft.base,
      table,
      current,
      changes: () => (changes ??= target.past.changesTo(table, subject.row, paths)),
      leadsTo: (earlier: PastChange, later: PastChange) => target.past.leadsTo(earlier, later),
    };
    const edit = { ...byId.get(oldIds.get(id) ?? id), table: table.name, id, before, after };
    const { change, findings = [], prefersLedger, isLeftOut } = judgeEdit(standing, edit, step.source);
    if (change)
      (prefersLedger ? doubtful : usual).set(id, withSharedLinesOnce(table, change, current, standing.changes));
    if (isLeftOut) work.leftOut.push(subject);
    work.findings.push(...findings);
  }
  mergeIn(work, table.name, usual, target.store.options.strategy);
  mergeIn(work, table.name, doubtful, 'theirs');
}

function mergeIn(work: Work, table: string, changes: Map<string, Change>, strategy: Strategy): void {
  const { draft, step } = work;
  const files = [...step.files].filter(([path]) => draft.base.tableAt(path) === table);
  const inWritersFiles = (id: string): Placed | undefined =>
    files.flatMap(([path, { rows }]) => [rows.get(id)].flatMap((row) => (row ? { path, row } : [])))[0];
  const result = mergeChanges({
    table: draft.base.define(table),
    changes,
    theirs: draft.finder(table),
    mentioning: mentionsIn(table, draft),
    base: (id, near) => inWritersFiles(id) ?? draft.find(table, id, near),
    strategy,
  });
  for (const [id, placed] of result.writes) draft.set(table, id, placed, (placed ?? changes.get(id)?.before)?.path);
  for (const conflict of result.conflicts) work.conflicts.push(conflict);
  work.renamed.push(...result.renamed);
}
