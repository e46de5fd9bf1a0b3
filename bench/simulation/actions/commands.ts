// What people do with the product's commands.
import type { JsonObject, JsonRecord, SpecLedger } from '../../../src/index.js';
import { cellsOf, keyOf, oldestFirst } from '../cells.js';
import { chooseEdit, isIssue } from '../edits.js';
import { SPECS, TABLE } from '../folder.js';
import { type Actions, pick, pickBusy, type Turn } from '../step.js';
import { look, owe, watch } from '../watch.js';

export const COMMANDS: Actions = {
  create: [3, create],
  update: [14, update],
  'close or reopen': [4, toggleClosed],
  move: [1, move],
  link: [2, link],
  unlink: [1, unlink],
  delete: [1, remove],
  list: [4, async (turn) => `list ${(await look(turn)).size} records`],
};

export const TABLE_COMMANDS: Actions = { 'add a row': [1, addRow], 'update a row': [5, updateRow] };

export function create(turn: Turn): Promise<string> {
  const { team, clone, target } = turn;
  return watch(turn, async ({ issues }) => {
    const issue = await issues.create({ title: team.token(clone), spec: pick(SPECS, target), force: true });
    acknowledge(turn, undefined, issue);
    return `create ${issue.id}`;
  });
}

export function addRow(turn: Turn): Promise<string> {
  const title = turn.team.token(turn.clone);
  const row = { id: title.replace('t', 'row-'), title, size: 2 };
  return watch(turn, async ({ tables }) => {
    await tables.put(TABLE, [row]);
    acknowledge(turn, undefined, row);
    return `put ${row.id}`;
  });
}

/** Oldest first, as the ledger shows them once outside edits are in. */
async function listRecords(turn: Turn): Promise<JsonRecord[]> {
  return oldestFirst([...(await look(turn)).values()].map(({ record }) => record));
}

export async function listIssues(turn: Turn): Promise<JsonRecord[]> {
  return (await listRecords(turn)).filter(isIssue);
}

function acknowledge({ team, clone }: Turn, before?: JsonRecord, after?: JsonRecord): void {
  const [record, from, to] = [before ?? after, before && cellsOf(before), after && cellsOf(after)];
  if (record) owe(clone.copyOf(), team.model.write(keyOf(record), from, to, clone.past));
}

async function update(turn: Turn): Promise<string | undefined> {
  const issue = pickBusy(await listIssues(turn), turn.target);
  if (!issue) return undefined;
  const edit = chooseEdit(turn, issue);
  return change(turn, issue, edit.fields, ({ issues }) => issues.update(issue.id, edit.update ?? edit.fields));
}

async function updateRow(turn: Turn): Promise<string | undefined> {
  const rows = (await listRecords(turn)).filter((record) => !isIssue(record));
  const row = pickBusy(rows, turn.target);
  if (!row) return undefined;
  const { fields } = chooseEdit(turn, row);
  return change(turn, row, fields, ({ tables }) => tables.put(TABLE, [{ ...row, ...fields }]));
}

async function toggleClosed(turn: Turn): Promise<string | undefined> {
  const issue = pickBusy(await listIssues(turn), turn.target);
  if (!issue) return undefined;
  if (issue.status === 'closed')
    return change(turn, issue, { status: 'open' }, ({ issues }) => issues.reopen([issue.id]));
  return change(turn, issue, { status: 'closed' }, ({ issues }) => issues.close([issue.id], { force: true }));
}

async function move(turn: Turn): Promise<string | undefined> {
  const issue = pick(await listIssues(turn), turn.target);
  const spec = SPECS.find((other) => other !== issue?.spec_context);
  return issue && change(turn, issue, { spec_context: spec }, ({ issues }) => issues.update(issue.id, { spec }));
}

function change(
  turn: Turn,
  record: JsonRecord,
  fields: JsonObject,
  run: (ledger: SpecLedger) => Promise<unknown>,
): Promise<string> {
  return watch(turn, async (ledger) => {
    await run(ledger);
    acknowledge(turn, record, { ...record, ...fields });
    return `update ${record.id} to ${JSON.stringify(fields)}`;
  });
}

async function link(turn: Turn): Promise<string | undefined> {
  const issues = await listIssues(turn);
  const [from, to] = [pickBusy(issues, turn.target), pick(issues, turn.choice)];
  if (!from || !to || from === to) return undefined;
  const kind = turn.choice % 5 === 0 ? 'parent' : 'blocks';
  return watch(turn, async (ledger) => {
    try {
      await ledger.issues.link(from.id, kind, to.id);
    } catch (error) {
      if (codeOf(error) === 'CYCLE') return undefined;
      throw error;
    }
    if (kind === 'blocks' && turn.clone.dataBranch === 'main') turn.team.links.made.push([keyOf(from), keyOf(to)]);
    return `link ${from.id} ${kind} ${to.id}`;
  });
}

async function unlink(turn: Turn): Promise<string | undefined> {
  const issues = await listIssues(turn);
  const pairs = issues.flatMap((to) =>
    issues.filter(({ id }) => [to.blocked_by].flat().includes(id)).map((from) => [from, to] as const),
  );
  const [from, to] = pick(pairs, turn.target) ?? [];
  if (!from || !to) return undefined;
  await watch(turn, (ledger) => ledger.issues.unlink(from.id, 'blocks', to.id));
  turn.team.links.removed.add(`${keyOf(from)} ${keyOf(to)}`);
  return `unlink ${from.id} blocks ${to.id}`;
}

async function remove(turn: Turn): Promise<string | undefined> {
  const record = pick(await listRecords(turn), turn.target);
  if (!record) return undefined;
  return watch(turn, async ({ issues, tables }) => {
    await (isIssue(record) ? issues.delete([record.id]) : tables.delete(TABLE, [record.id]));
    acknowledge(turn, record, undefined);
    if (isIssue(record)) turn.team.deletedIds.push(record.id);
    return `delete ${record.id}`;
  });
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown }).code;
}
