// A writer that acts like SpecLedger's Go program, and the edits that give it something to drop.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startEdit } from './by-hand.mjs';
import { chooseFields, isDecodable, noteEdit, withEdit } from './file-edit.mjs';

export const GO_PROGRAM = [
  [5, rewrite],
  [7, addWhatItDrops],
];

const KNOWN_FIELDS = `id title description status priority issue_type spec_context created_at updated_at closed_at
  definition_of_done blocked_by blocks labels assignee notes design acceptance_criteria parentId`.split(/\s+/);

async function rewrite(context) {
  const specs = context.clone.shownSpecs;
  const odd = specs.filter((spec) => !context.clone.records(spec).every(isDecodable));
  const edit = await startEdit(context, [...specs, ...odd, ...odd, ...odd]);
  if (!edit.before || !isDecodable(edit.before)) return undefined;
  const after = { ...edit.before, ...chooseFields(context, edit.before), updated_at: new Date().toISOString() };
  const line = noteEdit(context, { ...edit, after });
  context.clone.save(edit.spec, withEdit(edit.records, edit.before, after).filter(isDecodable), encode);
  writeFileSync(join(context.clone.dir, 'specledger', edit.spec, 'issues.jsonl.lock'), '');
  return `the Go program rewrites ${line}`;
}

async function addWhatItDrops(context) {
  const { clone, random, token } = context;
  const edit = await startEdit(context);
  // In a file that has lost the field, the writer would replace a value without seeing it.
  if (!edit.before || !edit.isCurrent) return undefined;
  const fields = random.chance(0.4) ? { estimate: token() } : { priority: edit.before.priority === '4' ? 2 : '4' };
  const after = { ...edit.before, ...fields };
  const line = noteEdit(context, { ...edit, after });
  clone.save(edit.spec, withEdit(edit.records, edit.before, after));
  return `by hand, ${line}${isDecodable(after) ? '' : ', which the Go program cannot decode'}`;
}

function encode(record) {
  const known = Object.fromEntries(KNOWN_FIELDS.map((field) => [field, record[field]]));
  return JSON.stringify(known).replaceAll('<', '\\u003c').replaceAll('>', '\\u003e');
}
