// What people do with git on code branches that track the exports. Git writes no value of its own, so almost none of
// this is a write to the model.
import { isDeepStrictEqual } from 'node:util';
import { edit, toggleClosed } from './commands.mjs';
import { MAIN } from './copy.mjs';
import { allowUndo } from './editors.mjs';
import { changesBetween, differingIssues, findIn, keyOf, valueOf } from './facts.mjs';
import { exportPath } from './folder.mjs';
import { forgetPooledEdits, look, pickIssue } from './look.mjs';
import { OLD_BRANCHES, SHARED_BRANCHES, TRACKED_SPECS } from './team.mjs';

export const CODE_BRANCHES = [
  [5, switchBranch],
  [2, restore],
  [2, onSharedBranch(stage)],
  [6, onSharedBranch(commitAndPush)],
  [1, onSharedBranch(commitWithoutLine)],
  [5, onSharedBranch(pull)],
  [3, onSharedBranch(planRace)],
  [2, onSharedBranch(cherryPick)],
  [2, onSharedBranch(stash)],
  [3, onSharedBranch(popStash)],
].map(([weight, operation]) => [weight, onMainData(operation)]);

/** Tracked exports show main. What git gets of them may reach any data branch of any clone. */
function onMainData(operation) {
  return (context) => {
    const { clone, model } = context;
    if (clone.dataBranch !== MAIN) return undefined;
    for (const write of [...clone.known, ...clone.copy.possible]) model.inGit.add(write);
    model.places = [model.inGit];
    return operation(context);
  };
}

/** To commit an old copy is to set its values again on purpose, so nobody does until the file is up to date. */
function onSharedBranch(operation) {
  return (context) => {
    const { branch, rewound } = context.clone;
    const isReady = SHARED_BRANCHES.includes(branch) && !TRACKED_SPECS.some((spec) => rewound.has(spec));
    return isReady ? operation(context) : undefined;
  };
}

function switchBranch(context) {
  const { clone, random } = context;
  clone.branch = random.pick(random.chance(0.25) ? OLD_BRANCHES : SHARED_BRANCHES);
  clone.git('checkout', '--force', clone.branch);
  forgetPooledEdits(context);
  return `git checkout --force ${clone.branch}`;
}

async function restore(context) {
  const { clone, team, random } = context;
  if (clone.branch === 'old-untracked') return undefined;
  const spec = random.pick(TRACKED_SPECS);
  const source = random.pick(clone.git('rev-list', '--max-count=5', 'HEAD', '--', exportPath(spec)).split('\n'));
  const replaced = clone.records(spec);
  clone.git('restore', '--source', source, exportPath(spec));
  allowUndo(context, clone.records(spec), replaced);
  clone.rewound.add(spec);
  // A rewind changes nothing, even if the old version holds an edit that no command saw.
  team.unseen = team.unseen.filter((unseen) => unseen.spec !== spec);
  await look(context);
  return `git restore --source ${source.slice(0, 7)} of ${spec}, then list`;
}

function stage(context) {
  allowStaleValues(context);
  context.clone.git('add', '--update');
  return 'git add --update';
}

function commitAndPush(context) {
  const { clone, team } = context;
  if (!commit(context)) return undefined;
  const isPushed = clone.tryGit('push', team.remote.dir, clone.branch).status === 0;
  return `git commit ${team.commits.at(-1).id.slice(0, 7)} on ${clone.branch}${isPushed ? ', and push' : ''}`;
}

/** A missing line in a version that git tracks deletes nothing. */
function commitWithoutLine(context) {
  const { clone, random } = context;
  const spec = random.pick(TRACKED_SPECS);
  const records = clone.records(spec);
  if (records.length < 3) return undefined;
  const issue = random.pick(records);
  clone.save(
    spec,
    records.filter((record) => record !== issue),
  );
  commit(context);
  return `remove the line of ${issue.id}, and git commit on ${clone.branch}`;
}

/** Git carries an edit to a teammate before the ledger does. Single random steps would seldom line up like this. */
function planRace({ clone, team, random }) {
  const teammate = random.pick(team.clones.filter((other) => other !== clone && other.branch === clone.branch));
  const issue = pickIssue(random, clone.records(random.pick(TRACKED_SPECS)));
  if (!teammate || !issue) return undefined;
  const pickSame = (_, issues) => findIn(issues, keyOf(issue));
  const pullBranch = onMainData(onSharedBranch((context) => pull(context, clone.branch)));
  team.planned.push(
    [teammate, (context) => toggleClosed(context, pickSame)],
    [clone, (context) => edit(context, pickSame)],
    [clone, onMainData(onSharedBranch(commitAndPush))],
    [clone, pullBranch],
    [teammate, pullBranch],
    [teammate, async (context) => `list ${(await look(context)).length} issues`],
  );
  return undefined;
}

function pull(context, branch = context.random.pick([context.clone.branch, ...SHARED_BRANCHES])) {
  const { clone, team, random } = context;
  const cleaned = cleanUp(context);
  const [how, driver] = random.pick([
    ['with our driver', team.program.mergeDriver],
    ['with our driver', team.program.mergeDriver],
    ['keeping our files', 'true'],
    ['taking their files', 'cp %B %A'],
  ]);
  gitWithDriver(clone, driver, 'pull', '--no-rebase', '--no-edit', team.remote.dir, branch);
  if (branch === clone.branch) clone.git('push', team.remote.dir, branch);
  return `${cleaned}, git pull ${branch} into ${clone.branch} ${how}`;
}

function cherryPick(context) {
  const { clone, team, random } = context;
  const picked = random.pick(team.commits.slice(-8));
  if (!picked) return undefined;
  const cleaned = cleanUp(context);
  clone.git('fetch', picked.dir, picked.id);
  applyChange(context, picked.id, ['cherry-pick', '--keep-redundant-commits', picked.id]);
  return `${cleaned}, git cherry-pick ${picked.id.slice(0, 7)} on ${clone.branch}`;
}

function stash(context) {
  if (context.clone.git('stash').startsWith('No local changes')) return undefined;
  context.clone.stashes++;
  forgetPooledEdits(context);
  return 'git stash';
}

function popStash(context) {
  if (context.clone.stashes === 0) return undefined;
  const cleaned = cleanUp(context);
  applyChange(context, 'stash', ['stash', 'pop']);
  context.clone.stashes--;
  return `${cleaned}, git stash pop`;
}

/** Where the change meets another, the driver picks a value and tells the user, who thereby may write it anew. */
function applyChange({ clone, team, model }, revision, args) {
  const starts = TRACKED_SPECS.map((spec) => [spec, clone.recordsAt(`${revision}^`, spec), clone.records(spec)]);
  gitWithDriver(clone, team.program.mergeDriver, ...args);
  for (const [spec, base, ours] of starts)
    for (const { key, before, after } of differingIssues(ours, clone.records(spec)))
      for (const change of before && after ? changesBetween(before, after) : []) {
        const original = findIn(base, key);
        // A popped stash leaves no trace of its base. On any other, it is byte for byte an edit by hand.
        const looksTyped = revision === 'stash' && !isDeepStrictEqual(original, before);
        if (looksTyped || valueOf(original, change.field) !== change.seen) model.mayHaveWritten(after, change);
      }
}

function gitWithDriver(clone, driver, ...args) {
  clone.git('-c', `merge.chosen.driver=${driver}`, ...args);
}

/** Git merges nothing into a changed file, so people commit it or throw it away. */
function cleanUp(context) {
  forgetPooledEdits(context);
  if (context.random.chance(0.6)) {
    commit(context);
    return 'git commit';
  }
  context.clone.git('reset', '--hard');
  return 'git reset --hard';
}

/**
 * A clone that has not heard of an undoing exports the old value, over a pulled line that lacks it. If `updated_at` stays,
 * its commit is byte for byte one that types the value again. A closing is told apart by its own time.
 */
function allowStaleValues({ clone, model }) {
  for (const spec of TRACKED_SPECS)
    for (const { before, after } of differingIssues(clone.recordsAt('HEAD', spec), clone.records(spec))) {
      if (!before || before.updated_at !== after?.updated_at) continue;
      for (const change of changesBetween(before, after)) {
        const isUnheardUndoing = (write) =>
          write.seen === change.value && model.acknowledged.has(write) && !clone.known.has(write);
        if (change.field !== 'close_reason' && model.writesTo(after, change.field).some(isUnheardUndoing))
          model.mayHaveWritten(after, change);
      }
    }
}

/** Returns whether there was anything to commit. */
function commit(context) {
  const { clone, team, model } = context;
  allowStaleValues(context);
  const { status, stdout, stderr } = clone.tryGit(
    '-c',
    'core.abbrev=no',
    'commit',
    '--all',
    '-m',
    `Step ${model.step}`,
  );
  if (status === 0) team.commits.push({ dir: clone.dir, id: /[\da-f]{40,}/.exec(stdout)[0] });
  else if (!/nothing (?:added )?to commit/.test(stdout)) throw new Error(`git commit failed:\n${stdout}${stderr}`);
  return status === 0;
}
