// Editors that hold a copy of an export while other things happen, and then save it with one edit.
import { changesBetween, findIn, keyOf, valueOf } from './facts.mjs';
import { chooseFields, noteEdit, withEdit } from './file-edit.mjs';
import { forgetPooledEdits, isCurrent, look, pickIssue } from './look.mjs';
import { SPECS } from './team.mjs';

export const EDITORS = [
  [8, open],
  [10, save],
];

/** The product promises to remember 100 exports, and one step can make several. */
const MOST_VERSIONS_BEHIND = 40;

async function open(context) {
  const { clone, random } = context;
  const unopened = SPECS.filter((spec) => !clone.editors.has(spec));
  if (unopened.length === 0) return undefined;
  const issues = await look(context);
  const spec = random.pick(unopened.filter((other) => isCurrent(clone, other, issues)));
  if (!spec) return undefined;
  clone.editors.set(spec, { records: clone.records(spec), version: clone.versions.get(spec).length });
  return `open ${spec} in an editor`;
}

function save(context) {
  const { clone, model, random } = context;
  const spec = random.pick([...clone.editors.keys()]);
  if (!spec) return undefined;
  const { records, version } = clone.editors.get(spec);
  const [before, missed] = [pickIssue(random, records, 2), clone.versions.get(spec).slice(version)];
  // A copy that is not stale yet is mostly held a while longer.
  if (missed.length === 0 && random.chance(0.9)) return undefined;
  clone.editors.delete(spec);
  if (!before || missed.length > MOST_VERSIONS_BEHIND) return undefined;
  const after = { ...before, ...chooseFields(context, before) };
  forgetPooledEdits(context);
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

/** A copy that lacks only values typed in this clone is, byte for byte, those values typed back. */
function allowUndo({ clone, model }, records, later) {
  const undos = later.map((issue) => {
    const old = findIn(records, keyOf(issue));
    const isTypable = old && Date.parse(issue.updated_at) <= Date.parse(old.updated_at);
    return isTypable && changesBetween(issue, old).map((change) => ({ issue, change }));
  });
  const wasTypedHere = ({ issue, change }) =>
    model.writesTo(issue, change.field).some((write) => write.byHandIn === clone && write.value === change.seen);
  if (undos.every(Boolean) && undos.flat().every(wasTypedHere))
    for (const { issue, change } of undos.flat()) model.mayHaveWritten(issue, change);
}
