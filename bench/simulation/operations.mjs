// What people and accidents do to a clone. Each operation returns a line for the log, or nothing if it could not be done.
import { BRANCH, SPECS } from './team.mjs';

/** [weight, operation] */
export const OPERATIONS = [
  [10, create],
  [22, edit],
  [4, toggleClosed],
  [2, move],
  [8, link],
  [2, unlink],
  [3, setParent],
  [3, remove],
  [9, editByHand],
  [2, addByHand],
  [3, switchBranch],
  [2, toggleNetwork],
  [2, skewClock],
  [5, kill],
  [1, forcePush],
  [22, sync],
];

async function create({ clone, model, random, token }) {
  const issue = await clone.ledger.issues.create({ title: token(), spec: random.pick(SPECS), force: true });
  model.wrote(issue, issue.title);
  return `create ${issue.id} ${issue.title}`;
}

async function edit(context) {
  const { clone, model, random, token } = context;
  const issue = await pickIssue(context);
  if (!issue) return undefined;
  const [kind, value] = [random.pick(['title', 'assignee', 'appendNotes', 'addLabels', 'removeLabels']), token()];
  if (kind === 'removeLabels') {
    const label = random.pick(issue.labels ?? []);
    if (!label) return undefined;
    await clone.ledger.issues.update(issue.id, { removeLabels: [label] });
    model.removedLabel(issue, label);
    return `remove the label ${label} from ${issue.id}`;
  }
  await clone.ledger.issues.update(issue.id, { [kind]: kind === 'addLabels' ? [value] : value });
  model.overwrote(issue[kind]);
  model.wrote(issue, value);
  return `${kind} ${value} on ${issue.id}`;
}

async function toggleClosed(context) {
  const { clone, model, token } = context;
  const issue = await pickIssue(context);
  if (!issue) return undefined;
  if (issue.status === 'closed') {
    await clone.ledger.issues.reopen([issue.id]);
    model.overwrote(issue.close_reason);
    return `reopen ${issue.id}`;
  }
  const reason = token();
  await clone.ledger.issues.close([issue.id], { reason });
  model.wrote(issue, reason);
  return `close ${issue.id} for ${reason}`;
}

async function move(context) {
  const [issue, spec] = [await pickIssue(context), context.random.pick(SPECS)];
  return issue && `move ${(await context.clone.ledger.issues.update(issue.id, { spec })).id} to ${spec}`;
}

async function link(context) {
  const [blocker, blocked] = [await pickIssue(context), await pickIssue(context)];
  if (!blocker || !(await unlessCycle(context.clone.ledger.issues.link(blocker.id, 'blocks', blocked.id))))
    return undefined;
  context.model.linked(blocker, blocked);
  return `link ${blocker.id} blocks ${blocked.id}`;
}

async function unlink({ clone, model, random }) {
  const issues = await clone.ledger.issues.list();
  const blocked = random.pick(issues.filter((issue) => issue.blocked_by?.length));
  const blocker = blocked && issues.find(({ id }) => id === blocked.blocked_by[0]);
  if (!blocker) return undefined;
  await clone.ledger.issues.unlink(blocker.id, 'blocks', blocked.id);
  model.unlinked(blocker, blocked);
  return `unlink ${blocker.id} blocks ${blocked.id}`;
}

async function setParent(context) {
  const [child, parent] = [await pickIssue(context), await pickIssue(context)];
  return (
    child &&
    (await unlessCycle(context.clone.ledger.issues.link(child.id, 'parent', parent.id))) &&
    `put ${child.id} under ${parent.id}`
  );
}

async function remove(context) {
  const issue = await pickIssue(context);
  if (!issue) return undefined;
  await context.clone.ledger.issues.delete([issue.id]);
  context.model.deleted(issue);
  return `delete ${issue.id}`;
}

/** With no command before it, so the file may be a stale one that git put there. */
async function editByHand({ clone, model, random, token }) {
  const spec = random.pick(SPECS);
  const records = clone.records(spec);
  const issue = random.pick(records);
  if (!issue) return undefined;
  if (random.chance(0.15)) {
    clone.save(
      spec,
      records.filter((record) => record !== issue),
    );
    // An emptied file, or one that is back to what git tracks, is rightly no deletion.
    const isGone = !(await clone.ledger.issues.list()).some(({ created_at }) => created_at === issue.created_at);
    model.overwrote(issue);
    if (isGone) model.deleted(issue);
    return `remove the line of ${issue.id} (${isGone ? 'gone' : 'still there'})`;
  }
  const [field, value] = [random.pick(['title', 'assignee']), token()];
  const later = new Date(Math.max(new Date().getTime(), Date.parse(issue.updated_at) + 1)).toISOString();
  const stamp = random.chance(0.7) ? { updated_at: later } : {};
  clone.save(
    spec,
    records.map((record) => (record === issue ? { ...record, ...stamp, [field]: value } : record)),
  );
  model.overwrote(issue[field]);
  model.wrote(issue, value);
  return `by hand, ${field} ${value} on ${issue.id} in ${spec}${stamp.updated_at ? '' : ', with its old time'}`;
}

/** Ids from a small pool, so that clones collide. */
async function addByHand({ clone, model, random, token, step }) {
  const [spec, id, now] = [
    random.pick(SPECS),
    `SL-c${String(Math.floor(step / 60)).padStart(4, '0')}${random.below(2)}`,
    new Date().toISOString(),
  ];
  if (clone.records(spec).some((record) => record.id === id)) return undefined;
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
  clone.save(spec, [...clone.records(spec), issue]);
  model.wrote(issue, issue.title);
  return `by hand, add ${id} ${issue.title} to ${spec}`;
}

/** Git overwrites an ignored file without asking, so a command takes pending edits in first. */
async function switchBranch({ clone, random, step }) {
  const issues = await clone.ledger.issues.list();
  if (issues.length > 0 && random.chance(0.4)) {
    clone.branches.push(`old-${step}`);
    clone.git('checkout', '-b', `old-${step}`);
    clone.git('add', '--force', '--all');
    clone.git('commit', '--allow-empty', '-m', 'Track the exports');
    return `commit the exports on old-${step}`;
  }
  const branch = random.pick(clone.branches);
  clone.git('checkout', '--force', branch);
  return `switch to ${branch}`;
}

function toggleNetwork({ clone, team }) {
  clone.isOffline = !clone.isOffline;
  clone.git('remote', 'set-url', 'origin', clone.isOffline ? `${team.root}/nowhere.git` : team.remote.dir);
  return clone.isOffline ? 'go offline' : 'come online';
}

function skewClock({ clone, random }) {
  clone.skew = (random.below(49) - 24) * 3_600_000;
  return `set the clock ${clone.skew / 3_600_000} h off`;
}

async function kill(context) {
  const { clone, model, random, token } = context;
  const step = 1 + random.below(24);
  if (random.chance(0.7))
    return `sync, killed at step ${step}${clone.runKilled(['sync'], step, new Date().getTime()) ? ' (it ended first)' : ''}`;
  const [issue, value] = [await pickIssue(context), token()];
  if (!issue) return undefined;
  const isAcknowledged = clone.runKilled(
    ['issue', 'update', issue.id, '--add-label', value],
    step,
    new Date().getTime(),
  );
  if (isAcknowledged) model.wrote(issue, value);
  return `label ${value} on ${issue.id}, killed at step ${step}${isAcknowledged ? ' (it ended first)' : ''}`;
}

function forcePush({ team: { remote, hasBranch }, random }) {
  if (!hasBranch()) return undefined;
  const [ref, kind] = [`refs/heads/${BRANCH}`, random.pick(['rewind', 'rewind', 'squash', 'delete'])];
  if (kind === 'delete') remote.git('update-ref', '-d', ref);
  else if (kind === 'squash') remote.git('update-ref', ref, remote.git('commit-tree', `${ref}^{tree}`, '-m', 'Squash'));
  else remote.git('update-ref', ref, random.pick(remote.git('rev-list', '--max-count=12', ref).split('\n')));
  return `someone does a ${kind} of the remote branch`;
}

export async function sync({ clone }) {
  try {
    const { conflicts, merged } = await clone.ledger.sync({ massDeletion: 'allow' });
    return `sync${merged ? `, merged with ${conflicts.length} conflicts` : ''}`;
  } catch (error) {
    if (error.code === 'REMOTE_UNREACHABLE' && clone.isOffline) return 'sync, offline';
    if (error.code !== 'REMOTE_REWRITTEN') throw error;
    await clone.ledger.recovery.run('merge').catch((stop) => {
      if (stop.code !== 'MASS_DELETION') throw stop;
      return clone.ledger.sync({ massDeletion: 'allow' });
    });
    return 'sync, stopped by a rewrite; recover --merge';
  }
}

/** Mostly among the first few, so that clones meet on the same issues. */
async function pickIssue({ clone, random }) {
  const issues = (await clone.ledger.issues.list()).toSorted((first, second) => first.id.localeCompare(second.id));
  return random.pick(random.chance(0.6) ? issues.slice(0, 6) : issues);
}

function unlessCycle(promise) {
  return promise.catch((error) => {
    if (error.code !== 'CYCLE') throw error;
    return undefined;
  });
}
