// The doctor looks for what is wrong in a clone. Each check returns symptoms, with a remedy and sometimes a fix.
import type { Program } from '../../../hooks/types.js';
import { LedgerError } from '../../../merge/error.js';
import type { UnreadableExport } from '../../../sync/exports/scan.js';
import type { Head } from '../../../sync/records/tree.js';
import { findRepository } from '../../../sync/git/repository.js';
import { forgetLosses } from '../../../sync/recovery/repair/repair.js';
import { checkBridges } from '../../bridges/check.js';
import { loadSettings } from '../../config/load.js';
import { type Project, projectIn, type ProjectOptions } from '../../project/project.js';
import { fault, orOk, type Symptom } from './symptom.js';
import { checkHooks, checkLastPush, checkOtherProgram, checkRemote } from './connections.js';
import { checkData } from './data.js';
import { checkExports } from './exports.js';
import { checkLocks } from './locks.js';
import { ObjectCheck } from './objects.js';
import { checkRefs } from './refs.js';
import { sizeCheck } from './size.js';
import type { Diagnosis, Finding } from './types.js';

interface DoctorOptions extends ProjectOptions {
  /** Repairs what can be repaired, and says what git has lost for good. It never pushes. */
  fix?: boolean;
  offline?: boolean;
  /** None skips the hooks. */
  program?: Program;
}

type Examine = () => Symptom[] | Promise<Symptom[]>;

export async function doctor(options: DoctorOptions): Promise<Diagnosis> {
  const repo = findRepository(options.cwd);
  const loaded = await loadSettings(repo, options.settings);
  const faults = [...loaded.errors, ...loaded.unknownKeys].map(({ message, hint }) => fault(message, hint));
  const findings: Finding[] = [];
  const run = async (check: Finding['check'], examine: Examine): Promise<void> => {
    for (const finding of await treat(check, examine, options.fix === true)) findings.push(finding);
  };
  let project: Project | undefined;
  await run('settings', async () => {
    // With a faulty setting, any other check might look at the wrong branch.
    if (loaded.errors.length === 0) project = await projectIn(repo, { ...loaded, unknownKeys: [] }, options);
    return orOk(faults, 'The settings are valid.');
  });
  if (project) await examineProject(project, options, run);
  await run('program', checkOtherProgram);
  if (project && options.fix) forgetLosses(repo);
  return { ok: findings.every(({ level }) => level !== 'fault'), findings };
}

async function examineProject(
  project: Project,
  { program, offline }: DoctorOptions,
  run: (check: Finding['check'], examine: Examine) => Promise<void>,
): Promise<void> {
  const preview = (): Promise<{ head: Head; unreadable: UnreadableExport[] }> =>
    project.ledger.locked(({ head, unreadable }) => ({ head, unreadable }), {
      purpose: 'preview',
      isQuietAboutBadLines: true,
    });
  await run('locks', () => checkLocks(project));
  const objects = new ObjectCheck(project, offline === true);
  await run('objects', objects.examine);
  // The other checks would fail for that one cause, or blame the remote.
  if (objects.isLedgerDamaged) return;
  await run('refs', () => checkRefs(project));
  await run('size', sizeCheck(project));
  if (program) await run('hooks', () => checkHooks(project, program));
  if (!offline) await run('remote', () => checkRemote(project));
  await run('remote', () => checkLastPush(project));
  await run('exports', async () => checkExports(project, (await preview()).unreadable));
  await run('data', async () => checkData(project, (await preview()).head.tree));
  await run('bridges', () => checkBridges(project, { offline }));
}

/** A check that fails is itself a finding, and the others still run. A fix counts only if a second look agrees. */
async function treat(check: Finding['check'], examine: Examine, mayFix: boolean): Promise<Finding[]> {
  const plain = ({ fix: _fix, ...finding }: Symptom): Finding => ({ check, ...finding });
  try {
    const symptoms = await examine();
    const fixable = mayFix ? symptoms.filter(({ fix }) => fix) : [];
    if (fixable.length === 0) return symptoms.map(plain);
    for (const { fix } of fixable) await fix?.();
    const remaining = await examine();
    const fixed = fixable.filter(
      ({ level, message }) => level !== 'ok' && !remaining.some((other) => other.message === message),
    );
    return [...fixed.map(({ remedy: _, ...symptom }): Symptom => ({ ...symptom, level: 'fixed' })), ...remaining].map(
      plain,
    );
  } catch (error) {
    if (!(error instanceof LedgerError)) throw error;
    const hint = error.code === 'DISK_FULL' ? 'Free some space, then run the command again.' : error.hint;
    return [plain(fault(error.message, hint))];
  }
}
