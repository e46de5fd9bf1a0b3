// Exports are the ledger's tables as files in a checkout. A changed one means the difference from the version that its
// writer started with. This folder finds that base, merges the difference, and writes the files again: docs/exports.md.
import type { Store } from '../store/store.js';
import type { StoredConflict } from '../records/types.js';
import { applyStep } from './apply-step.js';
import { gitSteps } from './git-steps.js';
import { handStep } from './hand-step.js';
import { LedgerPast } from './ledger-past.js';
import { readExports } from './reading.js';
import { reportTakeIn } from './report.js';
import type { ChangedExport } from './scan.js';
import { SeenVersions } from './seen-versions.js';
import { snapshotStep } from './snapshot.js';
import type { ExportState } from './state.js';
import type { StepTarget } from './step.js';

export interface TakeInTarget extends Pick<StepTarget, 'currentTree' | 'commit'> {
  store: Store;
  state: ExportState;
  /** The ledger's commit when the take-in begins. */
  tip: string | undefined;
}

/** Puts what changed in the exports into the ledger, oldest first, and returns the conflicts that this raised. */
export function takeIn({ store, state, tip, ...branch }: TakeInTarget, changed: ChangedExport[]): StoredConflict[] {
  const paths = changed.map(({ path }) => path);
  const target: StepTarget = { store, ...branch, past: new LedgerPast(store, tip, paths) };
  const seen = new SeenVersions(store);
  const readings = readExports({ store, state, seen, tree: branch.currentTree() }, changed);

  const snapshot = applyStep(target, snapshotStep(target, readings));
  const committed = gitSteps(target, seen, readings).map((step) => applyStep(target, step));
  const byHand = applyStep(target, handStep(readings));

  // Only now that the ledger has them may these versions count as seen.
  if (!state.isInMemory) seen.add(readings);
  const outcomes = [snapshot, ...committed, byHand];
  reportTakeIn({ store, state, tree: branch.currentTree() }, readings, outcomes);
  for (const reading of readings) state.remember(reading, { isFromOutside: reading.tracked !== 'clean' });
  return outcomes.flatMap(({ conflicts }) => conflicts);
}
