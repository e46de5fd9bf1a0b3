import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../../../merge/codec/limits.js';
import { TableFile } from '../../../merge/codec/table-file.js';
import { readBytes, statOf } from '../../../sync/disk/files.js';
import { repairExports } from '../../../sync/ledger/repair-exports.js';
import type { UnreadableExport } from '../../../sync/exports/scan.js';
import { exportsBlockingPull } from '../../../sync/ledger/blocked-pull.js';
import { listUnmerged } from '../../../sync/git/queries.js';
import type { Project } from '../../project/project.js';
import { trackedExports, usesSpecLedger } from '../../project/tracked-exports.js';
import { fault, note, orOk, RUN_FIX, type Symptom } from './symptom.js';

export async function checkExports(project: Project, unreadable: readonly UnreadableExport[]): Promise<Symptom[]> {
  const { ledger, store, repo } = project;
  const paths = repo.checkout === undefined ? [] : store.schema.findExports(repo.checkout);
  const tracked = trackedExports(project);
  const hasGoUsers = usesSpecLedger(project, tracked);
  const unmerged = tracked.length > 0 ? await listUnmerged(repo, tracked) : [];
  const symptoms = [
    ...unreadable.map(({ path, code, message, hint }) =>
      fault(message, hint, code === 'BAD_LINE' ? () => repairExports(ledger, (other) => other === path) : undefined),
    ),
    ...paths.flatMap((path) => inspect(project, path, hasGoUsers)),
    ...unmerged.map((path) =>
      note(`Git holds ${path} as unmerged.`, `Run \`sl issue repair\`, then \`git add ${path}\`.`),
    ),
    ...(tracked.length > 0 ? exportsBlockingPull(store) : []).map(({ shownAs, restore }) =>
      note(
        `${shownAs} would stop \`git pull\`, and only \`sl\` has changed it.`,
        `${RUN_FIX} That puts git's version back, and the ledger keeps the changes.`,
        () => ledger.locked(restore, { purpose: 'take-in', isQuietAboutBadLines: true }),
      ),
    ),
  ];
  if (tracked.length > 0) {
    const message = `Git tracks ${tracked.length} of the exports on this branch, such as ${tracked[0]}.`;
    symptoms.push(note(message, 'Run `sl init --untrack`.'));
  }
  return orOk(symptoms, 'The exports are readable and untracked.');
}

function inspect({ ledger, store, repo }: Project, path: string, hasGoUsers: boolean): Symptom[] {
  const stat = statOf(join(repo.root, path));
  const bytes = stat?.isFile() && stat.size <= MAX_FILE_BYTES ? readBytes(join(repo.root, path)) : undefined;
  if (!bytes) return [];
  const fold = (): Promise<void> => ledger.locked(() => undefined, { purpose: 'write', isQuietAboutBadLines: true });
  return [
    ...TableFile.read(bytes)
      .duplicates.slice(0, 20)
      .map(({ id, line }) =>
        fault(
          `${path}:${line}: the id ${id} is a duplicate.`,
          `${RUN_FIX} The newest stays, and the other is stored as a conflict.`,
          fold,
        ),
      ),
    ...(hasGoUsers ? store.schema.inspectExport(path, bytes) : []).map((message) =>
      note(message, 'Shorten that issue if anyone still uses the Go program.'),
    ),
  ];
}
