// Four clones run `sl work` on one plan, while agents and supervisors are killed. The remote's history is the judge.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createRandom } from './random.mjs';
import { BRANCH, PROGRAM } from './rig.mjs';

const [CLONES, JOBS, PHASES, TASKS_IN_PHASE] = [4, 4, 5, 20];
const SPEC = '001-crew';
const FILE = `specledger/${SPEC}/issues.jsonl`;
const LEASE = '30s';
const SECONDS_BETWEEN_KILLS = 10;
const SHARE_THAT_DIES = 0.1;
const TIME_LIMIT = 20 * 60_000;

export async function crew(rig, seed) {
  const random = createRandom(seed);
  const clones = Array.from({ length: CLONES }, (_, number) => `clone${number}`);
  for (const clone of clones) rig.clone(clone);
  rig.write(`clone0/specs/${SPEC}/tasks.md`, makePlan(random));
  rig.sl('clone0', `import specs/${SPEC}/tasks.md`);
  for (const clone of clones) rig.sl(clone, 'sync');
  const agent = writeAgent(rig, random);

  const started = performance.now();
  const warnings = [];
  const startIn = (clone) => {
    const child = rig.startGroup(clone, `work --jobs ${JOBS} --for ${LEASE} --wait --interval 2 -- ${agent}`);
    child.stderr
      .setEncoding('utf8')
      .on('data', (text) => warnings.push(...(text.match(/^(?:warning|error): .*/gm) ?? [])));
    return { child, ended: once(child, 'exit') };
  };
  const supervisors = clones.map(startIn);
  const isDone = () => publishedIssues(rig, BRANCH).every(({ status }) => status === 'closed');
  let kills = 0;
  try {
    while (!isDone() && performance.now() < started + TIME_LIMIT) {
      await sleep(1000);
      if (!random.chance(1 / SECONDS_BETWEEN_KILLS)) continue;
      const number = random.below(CLONES);
      const { child, ended } = supervisors[number];
      // Alone, so that its agents live on; with its agents; or asked to stop.
      const [target, signal] = random.pick([
        [child.pid, 'SIGKILL'],
        [-child.pid, 'SIGKILL'],
        [-child.pid, 'SIGINT'],
      ]);
      process.kill(target, signal);
      await ended;
      kills++;
      supervisors[number] = startIn(clones[number]);
    }
  } finally {
    for (const { child } of supervisors) child.kill('SIGINT');
    await Promise.all(supervisors.map(({ ended }) => ended));
  }
  const seconds = (performance.now() - started) / 1000;

  const runs = readFileSync(join(rig.root, 'runs'), 'utf8').trim().split('\n');
  const { faults, takeovers } = judge(rig, runs);
  const died = runs.filter((line) => line.startsWith('died')).length;
  console.log(
    '| Tasks | Agents killed | Supervisors killed | Leases taken over | Faults | Seconds |\n|--:|--:|--:|--:|--:|--:|',
  );
  console.log(
    `| ${PHASES * TASKS_IN_PHASE} | ${died} | ${kills} | ${takeovers} | ${faults.length} | ${seconds.toFixed(0)} |`,
  );
  for (const line of [...faults, ...new Set(warnings)]) console.log(`- ${line}`);
  if (faults.length > 0) process.exitCode = 1;
}

/** Each phase waits for the one before, and half of its tasks wait for one or two others in it. */
function makePlan(random) {
  const key = (number) => `T${String(number + 1).padStart(3, '0')}`;
  const phases = Array.from({ length: PHASES }, (_, phase) => {
    const first = phase * TASKS_IN_PHASE;
    const tasks = Array.from({ length: TASKS_IN_PHASE }, (__, place) => {
      const earlier = () => key(first + random.below(place));
      const needs =
        place > 0 && random.chance(0.5) ? ` (depends on ${[...new Set([earlier(), earlier()])].join(', ')})` : '';
      return `- [ ] ${key(first + place)} [P] Part ${first + place}${needs}\n`;
    });
    return `\n## Phase ${phase + 1}: Stage\n\n${tasks.join('')}`;
  });
  return `# Tasks: Crew\n${phases.join('')}`;
}

/** Its first run on some tasks is killed halfway. */
function writeAgent(rig, random) {
  const tasks = publishedIssues(rig, BRANCH).filter(({ issue_type: type }) => type === 'task');
  for (const { id } of tasks) if (random.chance(SHARE_THAT_DIES)) rig.write(`doomed/${id}`, '');
  const script = `#!/bin/sh
echo "started $SL_ISSUE $SL_ACTOR" >> "$HOME/runs"
sleep 2
if rm "$HOME/doomed/$SL_ISSUE"; then echo "died $SL_ISSUE" >> "$HOME/runs"; kill -9 $$; fi
'${process.execPath}' '${PROGRAM}' close "$SL_ISSUE"
`;
  rig.write('agent', script, 0o755);
  return join(rig.root, 'agent');
}

function publishedIssues(rig, revision) {
  return rig
    .git('remote', `show ${revision}:${FILE}`)
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** Every run must have had a claim, and every claim must have come after its blockers' closing. */
function judge(rig, runs) {
  const faults = [];
  const claims = new Set();
  const closings = new Map();
  let before = new Map();
  for (const commit of rig.git('remote', `rev-list --reverse ${BRANCH} -- ${FILE}`).split('\n')) {
    const issues = new Map(publishedIssues(rig, commit).map((issue) => [issue.id, issue]));
    for (const { id, status, active_claim: claim, blocked_by: own = [], parentId } of issues.values()) {
      if (status === 'closed' && before.get(id)?.status !== 'closed') closings.set(id, (closings.get(id) ?? 0) + 1);
      if (!claim || claims.has(`${id} ${claim.by}`)) continue;
      claims.add(`${id} ${claim.by}`);
      const phases = issues.get(parentId).blocked_by ?? [];
      const blockers = [...before.values()].filter(
        (other) => own.includes(other.id) || phases.includes(other.parentId),
      );
      if (blockers.some((other) => other.status !== 'closed'))
        faults.push(`${id} was claimed before its blockers closed`);
    }
    before = issues;
  }
  for (const id of before.keys())
    if (closings.get(id) !== 1) faults.push(`${id} was closed ${closings.get(id) ?? 0} times`);
  const takeovers = [...before.values()].flatMap(({ comments = [] }) =>
    comments.filter((comment) => comment.taken_from),
  ).length;
  const unclaimed = runs.filter((line) => line.startsWith('started ') && !claims.has(line.slice('started '.length)));
  return { faults: [...faults, ...unclaimed.map((line) => `${line}, with no claim`)], takeovers };
}
