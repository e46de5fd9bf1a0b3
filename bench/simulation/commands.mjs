// What people do with the product. An operation returns a line for the log, or nothing if it could not be done.
import { exchanged, mayExchange } from './copy.mjs';
import { describeChanges, POOLS } from './facts.mjs';
import { acknowledgeEdits, look, oldestFirst, pickIssue } from './look.mjs';
import { SPECS } from './team.mjs';

/** [weight, operation] */
export const COMMANDS = [
  [6, create],
  [16, edit],
  [6, toggleClosed],
  [1, move],
  [4, link],
  [1, unlink],
  [1, setParent],
  [2, remove],
  [20, sync],
];

export async function create(context, spec = context.random.pick(SPECS)) {
  const { clone, model, token } = context;
  acknowledgeEdits(context);
  const issue = await clone.ledger.issues.create({ title: token(), spec, force: true });
  model.acknowledge(model.wrote(undefined, issue), clone.known);
  return `create ${issue.id} ${issue.title} in ${spec}`;
}

export async function edit(context, pick = pickIssue) {
  const { clone, random, token } = context;
  const issue = pick(random, await look(context));
  if (!issue) return undefined;
  const [value, labels] = [token(), issue.labels ?? []];
  const priority = random.pick(POOLS.priority.filter((other) => other !== Number(issue.priority)));
  // Each is what the command is asked, and what its user means by that. Twice listed is twice as likely.
  const [update, meant] = random.pick([
    [{ title: `<${value}>` }],
    [{ assignee: value }],
    [{ priority }],
    [{ priority }],
    [{ appendNotes: value }, { notes: `${issue.notes ?? ''}\n${value}` }],
    [{ addLabels: [value] }, { labels: [...labels, value] }],
    [{ addLabels: [value] }, { labels: [...labels, value] }],
    ...labels.slice(0, 1).map((label) => [{ removeLabels: [label] }, { labels: labels.slice(1) }]),
  ]);
  await clone.ledger.issues.update(issue.id, update);
  return acknowledge(context, issue, meant ?? update);
}

/** Every clone does it at the start, so that even the shortest run has something to merge. */
export async function labelOldest(context) {
  const [issue, label] = [oldestFirst(await look(context))[0], context.token()];
  await context.clone.ledger.issues.update(issue.id, { addLabels: [label] });
  return acknowledge(context, issue, { labels: [...(issue.labels ?? []), label] });
}

export async function toggleClosed(context, pick = pickIssue) {
  const { clone, random, token } = context;
  const issue = pick(random, await look(context));
  if (!issue) return undefined;
  if (issue.status === 'closed') {
    await clone.ledger.issues.reopen([issue.id]);
    return acknowledge(context, issue, { status: 'open', close_reason: undefined });
  }
  const reason = token();
  await clone.ledger.issues.close([issue.id], { reason });
  return acknowledge(context, issue, { status: 'closed', close_reason: reason });
}

function acknowledge({ clone, model }, issue, fields) {
  const after = { ...issue, ...fields };
  model.acknowledge(model.wrote(issue, after, clone.known), clone.known);
  return `update ${issue.id}: ${describeChanges(issue, after)}`;
}

async function move(context) {
  const [issue, spec] = [pickIssue(context.random, await look(context)), context.random.pick(SPECS)];
  return issue && `move ${(await context.clone.ledger.issues.update(issue.id, { spec })).id} to ${spec}`;
}

async function link(context) {
  const [blocker, blocked] = await linkTwo(context, 'blocks');
  if (!blocker) return undefined;
  context.clone.known.add(context.model.linked(blocker, blocked));
  return `link ${blocker.id} blocks ${blocked.id}`;
}

async function setParent(context) {
  const [child, parent] = await linkTwo(context, 'parent');
  return child && `put ${child.id} under ${parent.id}`;
}

/** Returns the two issues, or none if the link would make a cycle. */
async function linkTwo(context, kind) {
  const issues = await look(context);
  const [from, to] = [pickIssue(context.random, issues), pickIssue(context.random, issues)];
  if (from === to) return [];
  try {
    await context.clone.ledger.issues.link(from.id, kind, to.id);
    return [from, to];
  } catch (error) {
    if (error.code !== 'CYCLE') throw error;
    return [];
  }
}

async function unlink(context) {
  const { clone, model, random } = context;
  const issues = await look(context);
  const blocked = random.pick(issues.filter((issue) => issue.blocked_by?.length));
  const blocker = blocked && issues.find(({ id }) => id === blocked.blocked_by[0]);
  if (!blocker) return undefined;
  await clone.ledger.issues.unlink(blocker.id, 'blocks', blocked.id);
  model.removedLink(blocker, blocked);
  return `unlink ${blocker.id} blocks ${blocked.id}`;
}

async function remove(context) {
  const { clone, team, model, random } = context;
  const issue = random.pick(await look(context));
  if (!issue) return undefined;
  await clone.ledger.issues.delete([issue.id]);
  model.acknowledge(model.deleted(issue), clone.known);
  team.deletedIds.push(issue.id);
  return `delete ${issue.id}`;
}

export function sync(context) {
  return syncWith(context, context.team.remote);
}

export async function syncWith(context, remote) {
  const { clone, team, model } = context;
  const [named, command] = remote === team.remote ? [{}, 'sync'] : [{ remote: 'backup' }, 'sync --remote backup'];
  acknowledgeEdits(context);
  mayExchange(clone, [remote]);
  try {
    const { conflicts, merged, state } = await clone.ledger.sync({ ...named, massDeletion: 'allow' });
    if (state !== 'synced' && model.deletedDrafts.has(clone.dataBranch)) return `${command}; the draft stays deleted`;
    exchanged(clone, [remote]);
    clone.rewound.clear();
    return `${command}${merged ? `, merged with ${conflicts.length} conflicts` : ''}`;
  } catch (error) {
    if (error.code === 'REMOTE_UNREACHABLE' && clone.isOffline && remote === team.remote) return 'sync, offline';
    return `${command}, ${await recoverFromRewrite(context, remote, error)}`;
  }
}

/** Throws any other error. A draft that was deleted, and published again from an older copy, was rewritten too. */
export async function recoverFromRewrite({ clone, team, model }, remote, error) {
  if (error.code !== 'REMOTE_REWRITTEN') throw error;
  if (model.deletedDrafts.has(clone.dataBranch)) model.wasRewritten = true;
  if (!model.wasRewritten) throw error;
  const named = remote === team.remote ? {} : { remote: 'backup' };
  mayExchange(clone, [remote]);
  await clone.ledger.recovery.run('merge', named).catch((stop) => {
    if (stop.code !== 'MASS_DELETION') throw stop;
    return clone.ledger.sync({ ...named, massDeletion: 'allow' });
  });
  return 'stopped by a rewrite; recover --merge';
}
