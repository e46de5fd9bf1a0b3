// Editors that hold a copy of an export while other things happen, and then save it with one edit.
import { changesBetween, describeChanges, findIn, keyOf, valueOf } from './facts.mjs';
import { chooseFields, noteEdit, withEdit } from './file-edit.mjs';
import { forgetPooledEdits, isCurrent, look, pickIssue } from './look.mjs';
import { EXISTENCE } from './model.mjs';

export const EDITORS = [
  [8, open],
  [10, save],
];

/** The product promises to remember 100 exports, and one step can make several. */
const MOST_VERSIONS_BEHIND = 40;

async function open(context) {
  const { clone, random } = context;
  const unopened = clone.shownSpecs.filter((spec) => !clone.editors.has(spec));
  if (unopened.length === 0) return undefined;
  const issues = await look(context);
  const spec = random.pick(unopened.filter((other) => isCurrent(clone, other, issues)));
  if (!spec) return undefined;
  clone.editors.set(spec, {
    records: clone.records(spec),
    version: clone.versions.get(spec).length,
    shows: clone.copy,
  });
  return `open ${spec} in an editor`;
}

async function save(context) {
  const { clone, model, random } = context;
  const spec = random.pick([...clone.editors.keys()].filter((held) => clone.shownSpecs.includes(held)));
  if (!spec) return undefined;
  const { records, version, shows } = clone.editors.get(spec);
  const [before, missed] = [pickIssue(random, records, 2), clone.versions.get(spec).slice(version)];
  // A copy that is not stale yet is mostly held a while longer.
  if (missed.length === 0 && random.chance(0.9)) return undefined;
  clone.editors.delete(spec);
  if (!before || missed.length > MOST_VERSIONS_BEHIND) return undefined;
  const after = { ...before, ...chooseFields(context, before) };
  forgetPooledEdits(context);
  if (shows !== clone.copy) return saveAfterSwitch(context, { spec, records, before, after, shows, missed });
  const line = noteEdit(context, { spec, records, before, after, isCurrent: false });
  // If the same field changed meanwhile and the time did not, the saved line is also an edit of that later line.
  const twins = missed
    .map((later) => findIn(later, keyOf(before)))
    .filter((twin) => twin?.updated_at === before.updated_at);
  for (const { field, seen, value } of changesBetween(before, after))
    for (const other of new Set(twins.map((twin) => valueOf(twin, field))))
      if (other !== seen && other !== value) model.mayHaveWritten(after, { field, seen: other, value });
  for (const later of missed) allowUndo(context, records, later);
  clone.save(spec, withEdit(records, before, after));
  clone.rewound.add(spec);
  return `the editor saves its copy, ${missed.length} versions old, with ${line}`;
}

/** The edit goes to the branch that the copy showed, or to this one if it fits as well. Nothing else may cross. */
async function saveAfterSwitch(context, { spec, records, before, after, shows, missed }) {
  const { clone, model } = context;
  await look(context);
  model.places = [clone.copy.possible, shows.possible];
  model.wrote(before, after);
  for (const later of missed) allowUndo(context, records, later);
  clone.save(spec, withEdit(records, before, after));
  await look(context);
  return `the editor saves its copy of another data branch, with ${before.id} in ${spec}: ${describeChanges(before, after)}`;
}

/** A copy that lacks only edits made by hand in this clone is, byte for byte, those edits undone. */
export function allowUndo({ clone, model }, records, later) {
  const removed = records.filter((old) => !findIn(later, keyOf(old)));
  const removals = removed.map((old) => model.writesTo(old, EXISTENCE).findLast(({ by }) => by === clone));
  const undos = later.map((issue) => {
    const old = findIn(records, keyOf(issue));
    const isTypable = old && Date.parse(issue.updated_at) <= Date.parse(old.updated_at);
    return isTypable && changesBetween(issue, old).map((change) => ({ issue, change }));
  });
  const wasTypedHere = ({ issue, change }) =>
    model.writesTo(issue, change.field).some((write) => write.typed?.clone === clone && write.value === change.seen);
  if (!undos.every(Boolean) || !undos.flat().every(wasTypedHere)) return;
  for (const { issue, change } of undos.flat()) model.mayHaveWritten(issue, change);
  if (removals.every(Boolean)) for (const removal of removals) removal.mayBeUndone = true;
}
