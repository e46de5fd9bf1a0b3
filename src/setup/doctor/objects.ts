import { relative } from 'node:path';
import { looseObjectPath, packFile } from '../../../sync/git/packs.js';
import { listLines } from '../../../sync/records/tree-diff.js';
import { isRepairUnfinished, repairClone, untoldLosses } from '../../../sync/recovery/repair/repair.js';
import { type Damage, describeDamage, findDamage } from '../../../sync/store/damage.js';
import type { Project } from '../../project/project.js';
import { configuredRemotes } from '../../project/remote.js';
import { fault, orOk, RUN_FIX, type Symptom } from './symptom.js';

/** Looks for objects that git has lost. After `--fix`, it also says what could not be brought back. */
export class ObjectCheck {
  /** As of the last look. */
  isLedgerDamaged = false;
  #hasRepaired = false;

  constructor(
    readonly project: Project,
    readonly isOffline: boolean,
  ) {}

  readonly examine = (): Symptom[] => {
    const { store, repo } = this.project;
    const damage = findDamage(store);
    this.isLedgerDamaged = damage.graph.lost.size > 0 || damage.brokenRefs.length > 0;
    const trouble = describeDamage(damage) ?? (isRepairUnfinished(repo) ? 'A repair of this clone was cut short.' : '');
    const ours = trouble ? [fault(trouble, RUN_FIX, this.#repair)] : [];
    return [...this.#outcome(), ...orOk(ours, 'Git has every object of the ledger.'), ...this.#usersDamage(damage)];
  };

  readonly #repair = async (): Promise<void> => {
    await repairClone(this.project.store, this.isOffline ? [] : configuredRemotes(this.project));
    this.#hasRepaired = true;
  };

  #outcome(): Symptom[] {
    const losses = untoldLosses(this.project.repo).map(({ message, hint }): Symptom => ({
      level: 'note',
      message,
      remedy: hint,
    }));
    return this.#hasRepaired ? orOk(losses, 'No branch lost anything.') : losses;
  }

  #usersDamage({ files, brokenUserRefs }: Damage): Symptom[] {
    const { repo } = this.project;
    const { loose, packs } = files.users;
    const paths = [
      ...loose.map((oid) => looseObjectPath(repo, oid)),
      ...packs.map((name) => packFile(repo, name, 'pack')),
    ];
    const names = [...brokenUserRefs, ...paths.map((path) => relative(repo.root, path))];
    if (names.length === 0) return [];
    const message = `These refs or files of your own are damaged, and sl leaves them alone:${listLines(names, String)}`;
    return [fault(message, 'Run `git fsck` to see what is missing.')];
  }
}
