// `sl undo`. It adds to the history's undo what claims need: they are published, and go back whole or not at all.
import { isObject, textOf } from '../../merge/codec/json.js';
import { hasCode, LedgerError } from '../../merge/error.js';
import type { Placed } from '../../merge/table.js';
import type { UndoResult } from '../../sync/history/types.js';
import { backwardsOf, findLastWrite, type FoundWrite, undoWrite } from '../../sync/history/undo.js';
import type { Draft, Written } from '../../sync/records/draft.js';
import type { Changes } from '../../sync/records/tree-diff.js';
import { noteUndone } from '../../sync/store/write-journal.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { followChildren } from '../project/team/parents.js';
import { ruleBroken } from '../text/errors.js';

interface Undone {
  result: UndoResult;
  /** Issues that have changed hands since, and were left alone. */
  passedOn: string[];
}

/** Reverts the actor's last write from this checkout, or the last of those with these ids. */
export async function undo(project: Project, ids?: readonly string[]): Promise<UndoResult> {
  const { store } = project;
  // Under the lock, so that two at once take back two writes.
  const outcome = await project.withWritableRefs((transaction): Undone | FoundWrite => {
    const write = findLastWrite(store, ids);
    if (write.branch !== store.dataBranch || (write.isConditional && store.remote())) return write;
    const undone = transaction.write((draft) => takeBackWrite(project, draft, write));
    noteUndone(store, write.id);
    return undone;
  });
  const { result, passedOn } = 'result' in outcome ? outcome : await undoForTeam(project, outcome);
  for (const id of passedOn)
    project.warn(
      `${id} has been closed or has changed hands since, so it stays as it is.`,
      `\`sl log ${id}\` shows what happened.`,
    );
  return result;
}

/** Undoing a release is a claim. So what was decided on the remote's newest state is also undone there. */
async function undoForTeam(project: Project, write: FoundWrite): Promise<Undone> {
  const target = project.onBranch(write.branch);
  const undone =
    write.isConditional && target.store.remote()
      ? await publish(target, write)
      : await target.write((draft) => takeBackWrite(target, draft, write));
  noteUndone(project.store, write.id);
  if (write.branch !== project.store.dataBranch)
    project.inform(`That write had gone to ${write.branch}, so it was undone there.`);
  return undone;
}

async function publish(project: Project, write: FoundWrite): Promise<Undone> {
  const refusal = `Nothing was undone. "${write.subject}" was published at once, so its undo must be too.`;
  if (project.settings['no-push']) throw ruleBroken(`${refusal} The setting no-push is on.`, 'Unset it first.');
  const { syncWithNotices } = await import('../project/sync.js');
  let last: Written<Undone> | undefined;
  try {
    await syncWithNotices(project, { conditionalWrite: (draft) => (last = takeBackWrite(project, draft, write)) });
  } catch (error) {
    const isRemotes = error instanceof LedgerError && hasCode(error, 'REMOTE_UNREACHABLE', 'PUSH_REFUSED');
    if (!isRemotes || error.details.outcome === 'unknown') throw error;
    const hint = 'Run it again when `sl sync` works. `sl release ID` gives up a claim offline.';
    throw new LedgerError(error.code, `${refusal} ${error.message}`, hint, error.details);
  }
  if (!last) throw new Error('The sync ended without trying the undo.');
  return last.value;
}

function takeBackWrite({ store }: Project, draft: Draft, write: FoundWrite): Written<Undone> {
  const backwards = backwardsOf(store, write);
  const passedOn = changedHands(draft, backwards);
  for (const id of passedOn) backwards.get(ISSUES)?.delete(id);
  const result = undoWrite(store, draft, write, backwards);
  followChildren(store, draft);
  // Automatic, so that the next undo goes further back and is no redo.
  return { subject: `Undo: ${write.subject}`, value: { result, passedOn }, isAutomatic: true };
}

/** Field by field, undoing a claim that another has taken over would keep their name, and set their issue to open. */
function changedHands(draft: Draft, backwards: Changes): string[] {
  return [...(backwards.get(ISSUES) ?? [])].flatMap(([id, { before: written, after: earlier }]) => {
    const current = written && draft.find(ISSUES, id, written.path);
    if (!current || !earlier || written.row.value.status === earlier.row.value.status) return [];
    return holderOf(written) !== holderOf(earlier) && holderOf(current) !== holderOf(written) ? id : [];
  });
}

function holderOf({ row: { value } }: Placed): string {
  const checkout = isObject(value.active_claim) ? value.active_claim.checkout : undefined;
  return `${textOf(value.assignee)}\n${isObject(checkout) ? textOf(checkout.id) : ''}`;
}
