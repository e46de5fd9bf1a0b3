// People, editors and SpecLedger's Go program write the exports, with no command before or after.
import type { JsonObject, JsonRecord } from '../../../src/index.js';
import { cellsOf, EXISTS, isSameLine, keyOf, oldestFirst } from '../cells.js';
import { chooseEdit, isIssue } from '../edits.js';
import { TABLE_FILE } from '../folder.js';
import { type Actions, pick, pickBusy, type Turn } from '../step.js';

export const BY_HAND: Actions = {
  'edit a line': [10, (turn) => editLine(turn, turn.choice % 5 < 2 ? newStamp : () => ({}))],
  'type a value back': [2, typeBack],
  'add a line': [2, addLine],
  'remove a line': [1, removeLine],
};

export const EDITORS: Actions = { 'open an editor': [4, openEditor], 'save an editor': [6, saveEditor] };

export const GO_PROGRAM: Actions = { 'run the Go program': [5, runGo], 'add what Go drops': [2, addWhatGoDrops] };

const KNOWN_TO_GO = `id title description status priority issue_type spec_context created_at updated_at closed_at
  definition_of_done blocked_by blocks labels assignee notes design acceptance_criteria parentId`.split(/\s+/);

interface Save {
  path: string;
  /** What the writer had in front of them. */
  records: readonly JsonRecord[];
  before: JsonRecord | undefined;
  after: JsonRecord | undefined;
  toLine?: (record: JsonRecord) => string;
}

function editLine(turn: Turn, stamp: (turn: Turn, record: JsonRecord) => JsonObject): string | undefined {
  const { path, records, before } = openFile(turn);
  if (!before) return undefined;
  const fields = { ...chooseEdit(turn, before).fields, ...stamp(turn, before) };
  return `by hand, ${save(turn, { path, records, before, after: { ...before, ...fields } })}`;
}

/** The line gets the priority or size that it had before, and perhaps another edit beside that. */
function typeBack(turn: Turn): string | undefined {
  const { path, records, before } = openFile(turn);
  if (!before) return undefined;
  const field = isIssue(before) ? 'priority' : 'size';
  const value = turn.team.model.writesTo(keyOf(before), field).at(-1)?.saw;
  if (value === undefined) return undefined;
  const beside = turn.choice % 2 === 0 ? chooseEdit(turn, before).fields : {};
  return `by hand, ${save(turn, { path, records, before, after: { ...before, ...beside, [field]: Number(value) } })}`;
}

/** An issue gets the id of a deleted one, or one from a small pool, so that clones collide. */
function addLine(turn: Turn): string | undefined {
  const { team, clone, choice } = turn;
  const { path, records } = openFile(turn);
  const [title, now] = [team.token(clone), new Date().toISOString()];
  const id = pick([`SL-c0000${choice % 3}`, ...team.deletedIds], choice);
  if (records.some((record) => record.id === id)) return undefined;
  const issue = { id, title, status: 'open', priority: 2, issue_type: 'task', spec_context: path.split('/')[1] };
  const row = { id: title.replace('t', 'row-'), title, size: 2 };
  const after = path === TABLE_FILE ? row : { ...issue, created_at: now, ...newStamp(turn) };
  return `by hand, ${save(turn, { path, records, before: undefined, after })}`;
}

/** An empty file counts as a missing one, so the last line stays. */
function removeLine(turn: Turn): string | undefined {
  const { path, records } = openFile(turn);
  const before = records.length > 1 ? pick(records, turn.choice) : undefined;
  return before && `by hand, ${save(turn, { path, records, before, after: undefined })}`;
}

function openEditor(turn: Turn): string {
  const { path, records } = openFile(turn);
  turn.clone.buffers.set(path, records);
  return `an editor opens ${path}`;
}

/** It keeps its copy, and may save it again. Now and then it saves with no edit at all. */
function saveEditor(turn: Turn): string | undefined {
  const { clone, target, choice } = turn;
  const open = [...clone.buffers].filter(([path]) => clone.shownExports.includes(path));
  const [path, records = []] = pick(open, target) ?? [];
  const before = pickBusy(oldestFirst(records), Math.floor(target / 3));
  if (!path || !before) return undefined;
  const after = { ...before, ...(choice % 11 === 0 ? {} : chooseEdit(turn, before).fields) };
  const line = save(turn, { path, records, before, after });
  clone.buffers.set(path, clone.records(path));
  return `the editor saves its copy of ${path}, and ${line}`;
}

/** It drops the fields that it doesn't know and the lines that it can't decode. Neither is anyone's write. */
function runGo(turn: Turn): string | undefined {
  const { path, records, before } = openFile(turn);
  if (!before || !isDecodable(before)) return undefined;
  const after = { ...before, ...chooseEdit(turn, before).fields, ...newStamp(turn) };
  const toLine = (record: JsonRecord): string =>
    JSON.stringify(record, KNOWN_TO_GO).replaceAll('<', '\\u003c').replaceAll('>', '\\u003e');
  return `the Go program ${save(turn, { path, records: records.filter(isDecodable), before, after, toLine })}`;
}

/** A record gets one estimate, since a file that has lost it would hide that there is one to replace. */
function addWhatGoDrops(turn: Turn): string | undefined {
  const { path, records, before } = openFile(turn);
  if (!before || !isIssue(before)) return undefined;
  const hasEstimate = turn.team.model.writesTo(keyOf(before), 'estimate').length > 0;
  const fields = hasEstimate ? { priority: '4' } : { estimate: turn.team.token(turn.clone) };
  return `by hand, ${save(turn, { path, records, before, after: { ...before, ...fields } })}`;
}

function openFile({ clone, target }: Turn): Pick<Save, 'path' | 'before'> & { records: JsonRecord[] } {
  const path = pick(clone.shownExports, target) ?? '';
  const records = clone.records(path);
  return { path, records, before: pickBusy(oldestFirst(records), Math.floor(target / 3)) };
}

function save({ team, clone }: Turn, { path, records, before, after, toLine = JSON.stringify }: Save): string {
  const saved = before ? records.map((record) => (record === before ? after : record)) : [...records, after];
  clone.save(
    path,
    saved.flatMap((record) => (record ? toLine(record) : [])),
  );
  const subject = after ?? before ?? { id: '' };
  const key = keyOf(subject);
  const writes = team.model.write(key, before && cellsOf(before), after && cellsOf(after), clone.past);
  const now = clone.lines();
  // The second limit: typing exactly what git holds is the same as `git restore`.
  const isRestore = ['HEAD', ':0'].some(
    (at) => clone.blobs([`${at}:${path}`])[0] !== '' && isSameLine(clone.linesAt(at).get(key), now.get(key)),
  );
  for (const write of writes) {
    clone.made.add(write);
    if (/t\d{4}/.test(write.value ?? '') || (write.cell === EXISTS && after)) team.traced.add(write);
  }
  const lasting = clone.unseen.filter((write) => !isRestore || write.key !== key);
  clone.unseen = [...lasting, ...(isRestore ? [] : writes)].filter(
    (write) => now.get(write.key)?.cells.get(write.cell) === write.value,
  );
  return `${after ? (before ? 'edits' : 'adds') : 'removes'} ${subject.id}: ${writes.map(({ cell }) => cell).join(', ')}`;
}

function newStamp({ team }: Turn, record?: JsonRecord): JsonObject {
  if (record && !isIssue(record)) return {};
  const updated_at = new Date().toISOString();
  team.outsideStamps.add(updated_at);
  return { updated_at };
}

function isDecodable(record: JsonRecord): boolean {
  return isIssue(record) && typeof record.priority === 'number';
}
