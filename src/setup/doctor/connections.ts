import { hooksStatus, installHooks } from '../../../hooks/install.js';
import type { HookStatus, Program } from '../../../hooks/types.js';
import { listRemotes } from '../../../sync/git/queries.js';
import { lastRefusal } from '../../../sync/exchange/remote/refusal.js';
import { isDiverged } from '../../../sync/store/relation.js';
import { fetchTip, relateToRemote } from '../../../sync/exchange/status.js';
import { withTransport } from '../../../sync/exchange/remote/transport.js';
import { FORMAT_PATH, isKnownFormat, notALedger } from '../../../sync/records/format.js';
import type { Project } from '../../project/project.js';
import { checkedRemote } from '../../project/remote.js';
import { exportPatterns } from '../../project/schema.js';
import { describeOtherProgram, findOtherProgram } from '../../text/programs-on-path.js';
import { fault, note, ok, orOk, RUN_FIX, type Symptom } from './symptom.js';

/** Hooks are optional, so having none is no fault. Having some that are broken is. */
export function checkHooks({ repo, layout }: Project, program: Program): Symptom[] {
  const { hooks, merge_driver: hasDriver } = hooksStatus(repo, program);
  const named = (state: HookStatus['state']): string[] =>
    hooks.filter((hook) => hook.state === state).map(({ hook }) => hook);
  const install = (): unknown => installHooks(repo, program, exportPatterns(layout));
  if (hooks.every(({ state }) => state === 'missing'))
    return [note('No hooks are installed, so git does not sync by itself.', 'Run `sl hooks install`.')];
  const [outdated, missing, manual] = [named('outdated'), named('missing'), named('manual')];
  const symptoms: Symptom[] = [];
  if (outdated.length > 0) {
    const message = `These hooks are damaged, or call another copy of this program: ${outdated.join(', ')}.`;
    symptoms.push(fault(message, RUN_FIX, install));
  }
  if (missing.length > 0) {
    const message = `These hooks are missing or were replaced: ${missing.join(', ')}.`;
    symptoms.push(fault(message, RUN_FIX, install));
  }
  if (manual.length > 0) {
    const message = `Another tool manages these hooks, and they don't call sl: ${manual.join(', ')}.`;
    symptoms.push(note(message, 'Run `sl hooks status` for the lines to add.'));
  }
  if (!hasDriver) {
    const message = 'The merge driver for tracked exports is not registered.';
    symptoms.push(note(message, 'Run `sl hooks install`.', install));
  }
  return orOk(symptoms, 'The hooks are installed.');
}

/** A fetch can't show that pushes are refused, so the last sync's result is asked. It needs no network. */
export function checkLastPush({ store }: Project): Symptom[] {
  const refusal = lastRefusal(store);
  if (!refusal) return [];
  const message = `The remote ${refusal.remote} refused the last push, at ${refusal.at.replace(/\.\d+Z$/, 'Z')}:\n${refusal.message}`;
  return [fault(message, 'Run `sl sync` to try again; it shows the ways out.')];
}

export async function checkRemote(project: Project): Promise<Symptom[]> {
  const { store, repo, settings } = project;
  const remote = checkedRemote(project);
  if (settings['sync.remote'] === 'none') return [ok('The ledger is private, as sync.remote says.')];
  if (!remote) {
    const remedy = 'Add one with `git remote add origin URL`, then run `sl sync`.';
    return [note('There is no remote, so the ledger stays in this clone.', remedy)];
  }
  const [tip, remotes] = await Promise.all([withTransport(store, remote, undefined, fetchTip), listRemotes(repo)]);
  const relation = relateToRemote(store, remote, { ours: store.tip(), remote: tip });
  const name = `${remote.name} (${remotes.find((other) => other.name === remote.name)?.url})`;
  if (relation.isRewritten) {
    const message = `The branch on ${name} was ${tip === undefined ? 'deleted' : 'rewritten'}.`;
    return [fault(message, 'Run `sl sync`; if it stops, run `sl recover`.')];
  }
  const isLedger = tip === undefined || isKnownFormat(store.treeAt(tip).bytes(FORMAT_PATH), store.branch);
  if (!isLedger && relation.base === undefined) throw notALedger(store.branch);
  if (relation.localAhead + relation.remoteAhead === 0) return [ok(`In step with ${name}.`)];
  const state = isDiverged(relation) ? 'Diverged from' : 'Out of step with';
  const ahead = relation.localAhead === 1 ? '1 commit' : `${relation.localAhead} commits`;
  return [note(`${state} ${name}: ${ahead} to push, ${relation.remoteAhead} to pull.`, 'Run `sl sync`.')];
}

/** Someone who types `sl doctor` may have meant SpecLedger's. */
export function checkOtherProgram(): Symptom[] {
  const other = findOtherProgram();
  if (!other) return [];
  const { message, hint } = describeOtherProgram(other, 'doctor');
  return [note(message, hint)];
}
