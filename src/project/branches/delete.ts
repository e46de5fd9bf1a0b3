import { LedgerError } from '../../../merge/error.js';
import { timestampName } from '../../../sync/disk/timestamp.js';
import { withTransport } from '../../../sync/exchange/remote/transport.js';
import { otherCheckouts } from '../../../sync/git/other-checkouts.js';
import { updateRefs } from '../../../sync/git/refs.js';
import { listLines, summarize } from '../../../sync/records/tree-diff.js';
import { checkBranchName, currentDataBranch, MAIN } from '../../../sync/store/data-branches.js';
import type { Store } from '../../../sync/store/store.js';
import { notFound, ruleBroken } from '../../text/errors.js';
import type { Project } from '../project.js';
import { checkedRemote, lastFetched } from '../remote.js';
import { findBranch, noSuchBranch } from './find.js';
import { forgetBranch } from './forget.js';
import { previewMerge } from './preview.js';
import type { BranchDeleteOptions, BranchDeletion } from './types.js';

/** Its last commit is always kept under a backup ref. The remote's copy goes only if that is asked for. */
export async function deleteBranch(
  project: Project,
  name: string,
  options: BranchDeleteOptions,
): Promise<BranchDeletion> {
  checkBranchName(name);
  if (name === MAIN) throw ruleBroken("main can't be deleted.", '`sl branch list` shows the other data branches.');
  refuseIfInUse(project.store, name);
  const hadCopy = project.store.onDataBranch(name).tip() !== undefined;
  if (!hadCopy && !options.published) throw notInThisClone(project, name);
  const target = await findBranch(project, name);
  const published = lastFetched(target);
  const { repo, store } = target;
  await project.ledger.takeInOtherCheckouts();
  const { commit } = await target.ledger.read();
  if (commit === undefined) throw noSuchBranch(name);
  const leaving = new Map([[commit, 'tip']]);
  if (options.published && published !== undefined && published !== commit) leaving.set(published, 'published');
  if (!options.force) for (const tip of leaving.keys()) await refuseUnmerged(project, name, tip);

  const backup = `refs/specledger/backups/${timestampName()}-deleted-${name}`;
  await target.withWritableRefs(() => {
    const tips = [...leaving].map(([to, role]) => ({ ref: `${backup}/${role}`, to }));
    updateRefs(repo, tips, 'back up a data branch');
  });
  // The remote goes first, so that after a failure there the same command can be run again.
  if (options.published && published !== undefined) await deletePublished(target, published);
  await project.ledger.locked(
    () => {
      refuseIfInUse(project.store, name);
      if (store.tip() !== commit)
        throw new LedgerError(
          'LOCKED',
          `${name} changed just now, so it stays in this clone.`,
          'Run the command again.',
        );
      forgetBranch(store);
      updateRefs(repo, [{ ref: store.ref, to: undefined }], 'delete a data branch');
    },
    { purpose: 'write' },
  );
  const outcome = options.published ? 'deleted' : 'kept';
  return { name, commit, backup: `${backup}/tip`, published: published === undefined ? 'none' : outcome };
}

function notInThisClone(project: Project, name: string): LedgerError {
  const hint = `If the remote has it, \`sl branch delete ${name} --published\` deletes it there.`;
  return project.store.remote() ? notFound(`This clone has no data branch ${name}.`, hint) : noSuchBranch(name);
}

function refuseIfInUse({ repo: here, mainBranch }: Store, name: string): void {
  const user = [here, ...otherCheckouts(here)].find((repo) => currentDataBranch({ repo, mainBranch }) === name);
  if (!user) return;
  const message = `${user === here ? 'This checkout' : `The checkout ${user.root}`} is on ${name}.`;
  throw ruleBroken(message, `Run \`sl branch switch main\` ${user === here ? 'first' : 'there'}.`);
}

/** Work counts as merged if the current branch or main has it all. */
async function refuseUnmerged(project: Project, name: string, tip: string): Promise<void> {
  const { changes, conflicts } = await previewMerge(project, tip);
  if (changes.length + conflicts.length === 0) return;
  if (!project.store.isMain) return refuseUnmerged(project.onBranch(MAIN), name, tip);
  const records = changes.map(summarize);
  const lines = [
    ...records.map(({ id, title, change }) => `${id}  ${title}  (${change})`),
    ...conflicts.map(({ record_id, file }) => `${record_id ?? file}  (in conflict)`),
  ];
  throw new LedgerError(
    'CONFIRMATION_NEEDED',
    `${name} has work that is not merged:${listLines(lines, String)}`,
    `Run \`sl branch merge ${name}\` first, or add --force. A backup is kept.`,
    { records },
  );
}

/** With a lease, so that a teammate's push since our fetch is not thrown away. */
async function deletePublished(project: Project, expected: string): Promise<void> {
  const { repo, store, settings } = project;
  const remote = checkedRemote(project);
  if (!remote) return;
  const hint = "Nothing was deleted. Without --published, only this clone's copy goes.";
  if (settings['no-push']) throw ruleBroken('The setting no-push is on.', hint);
  const refusal = await withTransport(store, remote, undefined, (transport) => transport.push('', { expected }));
  if (refusal instanceof LedgerError) throw refusal;
  if (refusal !== undefined)
    throw new LedgerError('PUSH_REFUSED', `${remote.name} did not delete ${store.branch}:\n${refusal}`, hint);
  updateRefs(repo, [{ ref: remote.trackingRef, to: undefined }], 'delete a data branch');
}
