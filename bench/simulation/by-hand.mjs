// People and scripts that read an export, change it and save it at once.
import { findIn, keyOf } from './facts.mjs';
import { chooseFields, isDecodable, isNearVersion, noteEdit, withEdit } from './file-edit.mjs';
import { BrokenPromises, isCurrent, look, pickIssue } from './look.mjs';

export const BY_HAND = [
  [10, editByHand],
  [3, addByHand],
  [2, removeByHand],
];

/** Half of the time with no command before it, so the file may be one that git put there. */
export async function startEdit(context, specs = context.clone.shownSpecs) {
  const { clone, random } = context;
  const spec = random.pick(specs);
  const isUpToDate = random.chance(0.5) && isCurrent(clone, spec, await look(context));
  const records = clone.records(spec);
  return { spec, records, before: pickIssue(random, records, 2), isCurrent: isUpToDate };
}

async function editByHand(context) {
  const { clone, random } = context;
  const edit = await startEdit(context);
  if (!edit.before) return undefined;
  const stamp = random.chance(0.4) ? { updated_at: new Date().toISOString() } : {};
  const after = { ...edit.before, ...chooseFields(context, edit.before), ...stamp };
  const line = noteEdit(context, { ...edit, after });
  clone.save(edit.spec, withEdit(edit.records, edit.before, after));
  return `by hand${stamp.updated_at ? '' : ', keeping its time'}, ${line}`;
}

/** With the id of a deleted issue, or one from a small pool so that clones collide. */
function addByHand({ clone, team, model, random, token }) {
  const [spec, now] = [random.pick(clone.shownSpecs), new Date().toISOString()];
  const pooledId = `SL-c${String(Math.floor(model.step / 60)).padStart(4, '0')}${random.below(2)}`;
  const id = (random.chance(0.5) && random.pick(team.deletedIds)) || pooledId;
  const records = clone.records(spec);
  // A new file in place of one that git removed is, byte for byte, the old file with every line removed.
  if (records.length === 0 || records.some((record) => record.id === id)) return undefined;
  const issue = {
    id,
    title: token(),
    status: 'open',
    priority: 2,
    issue_type: 'task',
    spec_context: spec,
    created_at: now,
    updated_at: now,
  };
  clone.save(spec, [...records, issue]);
  team.unseen.push({ spec, writes: model.wrote(undefined, issue) });
  return `by hand, add ${id} ${issue.title} to ${spec}`;
}

/** It must delete the issue, unless the Go program would drop the line or a version that never had it is as near. */
async function removeByHand(context) {
  const { clone, team, model, random } = context;
  const spec = random.pick(clone.shownSpecs);
  if (!isCurrent(clone, spec, await look(context))) return undefined;
  const records = clone.records(spec);
  if (records.length < 3) return undefined;
  const issue = random.pick(records);
  const rest = records.filter((record) => record !== issue);
  const mayStay =
    !isDecodable(issue) ||
    isNearVersion(clone, spec, rest, (version) => version.length > 0 && !findIn(version, keyOf(issue)));
  clone.save(spec, rest);
  const deletion = model.deleted(issue);
  deletion[0].by = clone;
  if (findIn(await look(context), keyOf(issue))) {
    if (!mayStay) throw new BrokenPromises([{ key: keyOf(issue), text: `${issue.id}: removing its line did nothing` }]);
    clone.rewound.add(spec);
    return `by hand, remove the line of ${issue.id} (taken for a rewind)`;
  }
  model.acknowledge(deletion, clone.known);
  team.deletedIds.push(issue.id);
  return `by hand, remove the line of ${issue.id}`;
}
