// src/bridges/supabase mirrors the memory in a Supabase table. A pull merges the table's rows into the ledger. A push
// does that too, so that it overwrites no edit, and then sends what the table lacks.
import { LedgerError } from '../../../merge/error.js';
import { refuseWaiting } from '../../../sync/exchange/waiting.js';
import { findInRecord, type SecretFind } from '../../../sync/guards/secret-finds.js';
import { refuseSecretsIn } from '../../../sync/guards/secrets.js';
import { Draft } from '../../../sync/records/draft.js';
import { listLines } from '../../../sync/records/tree-diff.js';
import { pullMemory } from '../../memory/pull.js';
import { MEMORY } from '../../model/layout.js';
import { readEntries } from '../../model/memory-table.js';
import type { Project } from '../../project/project.js';
import { syncWithNotices } from '../../project/sync.js';
import { isMissingSecret, type Progress } from '../access.js';
import { refuseDataBranch, withBridgeLock } from '../engine/guards.js';
import { isFailure } from '../service-error.js';
import type { Skipped } from '../types.js';
import { Bases } from './bases.js';
import { type Plan, planSending, Sender } from './send.js';
import { connectTable, type MemoryTable, POLICY_HINT } from './table.js';
import { pullRows } from './pull-rows.js';
import type { MemoryPull, MirrorChanges, MirrorReport } from './types.js';

// An edit that met a newer one in the table is merged, and sent in the next round.
const MAX_ROUNDS = 3;

/** The ledger's pull, then the table's. The first stands when the table is out of reach, or this clone has no key. */
export async function pullWithMirror(project: Project, progress: Progress): Promise<MemoryPull> {
  const pulled = await pullMemory(project);
  try {
    const mirror = await pullMirror(project, progress);
    return { ...pulled, entries: readEntries(await project.read()).length, mirror };
  } catch (error) {
    if (!(error instanceof LedgerError) || progress.signal?.aborted) throw error;
    if (!isMissingSecret(error) && !isFailure(error, 'unreachable', 'rate-limited')) throw error;
    project.warn(`The Supabase mirror was not read. ${error.message}`, error.hint);
    return pulled;
  }
}

function pullMirror(project: Project, progress: Progress): Promise<MirrorReport> {
  return withMirror(project, progress, async (table, report) => {
    const { inserts } = await readAndMerge(project, table, report);
    const bases = new Bases(await project.read(), table).rowIds();
    const reason = 'its row was deleted, or row security hides it; the entry stays';
    for (const { id } of inserts) if (bases.has(id)) report.skipped.push({ id, reason });
  });
}

export function pushMirror(
  project: Project,
  { dryRun, ...progress }: Progress & { dryRun?: boolean },
): Promise<MirrorReport> {
  return withMirror(project, progress, async (table, report) => {
    if (dryRun) {
      report.dry_run = true;
      const { inserts, updates } = await readAndMerge(project, table, report);
      report.pushed = { created: inserts.map(({ id }) => id), updated: updates.map(({ id }) => id) };
      return;
    }
    await syncWithNotices(project, progress);
    const synced = await project.head();
    const unsent = await exchange(project, table, report);
    if ((await project.read()).changedPaths(synced.tree).length > 0) await syncWithNotices(project, progress);
    if (unsent.length > 0) throw unsentError(unsent, report);
  });
}

async function withMirror(
  project: Project,
  progress: Progress,
  work: (table: MemoryTable, report: MirrorReport) => Promise<void>,
): Promise<MirrorReport> {
  project.refuseInOneCommit('The Supabase mirror');
  refuseDataBranch(project);
  const table = await connectTable(project, progress);
  const report: MirrorReport = {
    project: table.projectId,
    host: table.host,
    dry_run: false,
    pulled: { created: [], updated: [] },
    pushed: { created: [], updated: [] },
    conflicts: [],
    skipped: [],
  };
  await withBridgeLock(project, 'supabase', () => work(table, report));
  return report;
}

/** Returns the entries that did not get through. */
async function exchange(project: Project, table: MemoryTable, report: MirrorReport): Promise<Skipped[]> {
  for (let round = 1; ; round++) {
    const plan = await readAndMerge(project, table, report);
    refuseWaiting({ store: project.store, head: await project.head() });
    refuseSecretsIn(project.store, secretsIn(plan));
    const sender = new Sender(table);
    try {
      await sender.send(plan);
    } finally {
      await saveBases(project, sender);
    }
    addChanges(report.pushed, sender.pushed);
    report.skipped.push(...sender.hidden);
    if (sender.overtaken.length === 0 || round === MAX_ROUNDS) return [...sender.refused, ...sender.overtaken];
  }
}

function secretsIn({ inserts, updates }: Plan): SecretFind[] {
  return [
    ...inserts.flatMap(({ id, row }) => findInRecord(MEMORY, id, row)),
    ...updates.flatMap(({ id, edits }) => findInRecord(MEMORY, id, edits)),
  ];
}

/** Reads the table and merges it. Returns what is then left to send. */
async function readAndMerge(project: Project, table: MemoryTable, report: MirrorReport): Promise<Plan> {
  const before = await project.read();
  const rows = await table.readAll();
  const merge = (draft: Draft) => {
    const result = pullRows(project, draft, { table, rows, before });
    const { created, updated } = result.pulled;
    const counts = draft.changes.get(MEMORY)?.size ? `: ${created.length} new and ${updated.length} changed` : '';
    return {
      subject: `Pull memory from Supabase${counts}`,
      value: { ...result, plan: planSending(draft, table, result) },
      isAutomatic: true,
    };
  };
  const { pulled, conflicts, skipped, plan } = report.dry_run
    ? merge(new Draft(before)).value
    : await project.write(merge);
  addChanges(report.pulled, pulled);
  report.conflicts.push(...conflicts);
  report.skipped = skipped;
  return plan;
}

async function saveBases(project: Project, { table, bases }: Sender): Promise<void> {
  if (bases.size === 0) return;
  await project.write((draft) => {
    const stored = new Bases(draft, table);
    for (const [rowId, base] of bases) stored.put(rowId, base);
    return { subject: 'Note what was sent to Supabase', value: undefined, isAutomatic: true };
  });
}

function addChanges(total: MirrorChanges, more: MirrorChanges): void {
  for (const kind of ['created', 'updated'] as const) total[kind] = [...new Set([...total[kind], ...more[kind]])];
}

function unsentError(unsent: Skipped[], done: MirrorReport): LedgerError {
  const lines = listLines(unsent, ({ id, reason }) => `${id}: ${reason}`);
  const remedy = unsent.some(({ reason }) => reason.includes('row security')) ? ` ${POLICY_HINT}` : '';
  const hint = `The ledger keeps them, and the next \`sl memory push\` tries again.${remedy}`;
  return new LedgerError('PUSH_REFUSED', `Supabase did not take these entries:${lines}`, hint, { unsent, done });
}
