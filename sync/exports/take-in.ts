// Exports are the ledger's tables as files in a checkout. This folder finds the lines that something else has changed,
// reads each by one rule (rule.ts), commits the outcome, and writes the files again: docs/exports.md.
import type { Conflict, Rename } from '../../merge/types.js';
import { duplicateConflict } from '../records/conflicts/conflicts.js';
import type { Head } from '../records/tree.js';
import type { StoredConflict } from '../records/types.js';
import type { Store } from '../store/store.js';
import type { ReverseDeltas } from './earlier-versions.js';
import { type GitVersions, withGitVersions } from './git-versions.js';
import { type Judgement, judgeLines } from './judge-lines.js';
import { LedgerHistory } from './ledger-history.js';
import { findDeletions } from './missing-lines.js';
import { committedLines, type ExportToRead, type FoundLine, savedLines, stagedLines } from './outside-lines.js';
import { warningsOfFile, warningsOfSteps } from './warnings.js';
import { lostDuplicates, sameRecords } from './same-records.js';
import type { ChangedExport } from './scan.js';
import { SeenVersions } from './seen-versions.js';
import type { ExportState } from './state.js';
import { type AppliedStep, applyStep, type Step, stepsOf } from './steps.js';

export interface TakeInTarget {
  store: Store;
  state: ExportState;
  /** The ledger when the take-in begins. */
  head: Head;
  commit: (step: AppliedStep) => void;
}

/** Puts what changed in the exports into the ledger, and returns the conflicts that this raised. */
export function takeIn({ store, state, head, commit }: TakeInTarget, changed: ChangedExport[]): StoredConflict[] {
  const seen = new SeenVersions(store);
  const files = withGitVersions(store, seen, state.codeCommit, changed).map((file) => toRead(state, file));
  const paths = files.map(({ path }) => path);
  const past = new LedgerHistory(store, head.commit, paths);
  const ledger = { tree: head.tree, past, strategy: store.options.strategy, now: new Date() };
  const [judgements, renamed, steps]: [Judgement[][], Rename[], AppliedStep[]] = [[], [], []];
  const judge = (lines: FoundLine[]): Judgement[] => {
    const judged = judgeLines(ledger, lines);
    judgements.push(judged.judgements);
    renamed.push(...judged.renamed);
    return judged.judgements;
  };
  const apply = (step: Step): void => {
    const applied = applyStep(past, ledger.tree, step);
    if (applied.tree !== ledger.tree) steps.push(applied);
    ledger.tree = applied.tree;
  };

  stepsOf(judge(committedLines(files))).forEach(apply);
  stepsOf(judge(stagedLines(files))).forEach(apply);
  const saved = judge(savedLines(files));
  const deletions = files.flatMap((file) => findDeletions(store, ledger.tree, file, saved));
  const savedSteps = stepsOf(saved);
  savedSteps.filter(({ source }) => source === 'snapshot').forEach(apply);
  const edits = savedSteps.find(({ source }) => source === 'hand')?.judgements ?? [];
  apply({ source: 'hand', judgements: edits, deletions, findings: files.flatMap(duplicatesIn) });

  const done = { ...ledger, store, head, mayWrite: !state.isInMemory };
  const judged = judgements.flat();
  const warnings = files.flatMap((file) => warningsOfFile(done, file, judged));
  // A kill between the two may repeat a notice. In the other order it would leave an edit untold.
  for (const warning of [...warnings, ...warningsOfSteps(done, steps, renamed)])
    store.notify({ level: 'warning', ...warning });
  steps.forEach(commit);
  // Only now that the ledger has them may these versions count as seen.
  if (!state.isInMemory) seen.add(files);
  for (const file of files) state.remember(file, { isFromOutside: file.tracked !== 'clean' });
  return steps.flatMap(({ conflicts }) => conflicts);
}

function toRead(state: ExportState, changed: ChangedExport & GitVersions): ExportToRead {
  const held = [changed.head, changed.staged].filter((version) => version !== undefined);
  const isClean = held.some((version) => sameRecords(version, changed.file));
  let reverseDeltas: ReverseDeltas | undefined;
  return {
    ...changed,
    tracked: isClean ? 'clean' : held.length > 0 ? 'modified' : undefined,
    reverseDeltas: () => (reverseDeltas ??= state.reverseDeltas(changed.path)),
  };
}

function duplicatesIn({ table, path, file }: ExportToRead): Conflict[] {
  return lostDuplicates(file).map((lost) => duplicateConflict(table, path, lost.value, file.rows.get(lost.id)?.value));
}
