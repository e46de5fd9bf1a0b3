// A lead hands a plan to three scripted agents, each in a clone of its own. One dies, one asks, and merges close the work.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const AGENTS = ['agent-1', 'agent-2', 'agent-3'];
const PLAN = `# Tasks: Ferry tickets

## Phase 1: Booking

- [ ] T001 [P] Reserve a seat
- [ ] T002 [P] Take the payment
- [ ] T003 [P] Print the ticket

## Phase 2: Changes

- [ ] T004 Cancel a ticket
`;

/** It asks once about the payment, hangs on its first try at the printing, and else writes a file and submits it. */
const agentScript = (program) => `#!/bin/sh -e
sl() { '${process.execPath}' '${program}' "$@"; }
case $(sl show "$SL_ISSUE") in
  *answers*|*'Taken over'*) ;;
  *'Take the payment'*) sl ask "$SL_ISSUE" 'Cards only, or cash too?' --to laptop; exit;;
  *'Print the ticket'*) touch "$HOME/hanging"; exec sleep 600;;
esac
echo done > "$SL_ISSUE.txt"
git add -A
git commit -qm Work
git push -q origin HEAD
sl submit "$SL_ISSUE"
`;

export async function showTeam({ root, program, inFolder, git, sl, say }) {
  const work = (...flags) => ['work', '--max', '1', ...flags, '--', '../agent.sh'];
  const read = (...args) =>
    JSON.parse(execFileSync(process.execPath, [program, ...args, '--json'], inFolder('laptop')));
  const inbox = (kind) => {
    read('sync');
    return read('inbox').filter((item) => item.kind === kind);
  };
  const mergeReviews = () => {
    for (const { issue } of inbox('review')) squash(git, read('show', issue.id));
    git('laptop', 'fetch');
    sl('laptop', 'sync');
  };

  say('The lead, on the laptop, imports a plan. Its second phase waits for the first.');
  mkdirSync(join(root, 'laptop/specs/020-ferry'), { recursive: true });
  writeFileSync(join(root, 'laptop/specs/020-ferry/tasks.md'), PLAN);
  writeFileSync(join(root, 'agent.sh'), agentScript(program), { mode: 0o755 });
  for (const clone of [...AGENTS, 'host']) git('', 'clone', 'remote.git', clone);
  sl('laptop', 'import', 'specs/020-ferry/tasks.md');
  sl('laptop', 'sync');

  say('The first agent submits its work. The second has a question.');
  sl('agent-1', ...work());
  sl('agent-2', ...work());

  say("The third one's machine dies while it works.");
  const doomed = spawn(process.execPath, [program, ...work('--for', '2s')], {
    ...inFolder('agent-3'),
    stdio: 'ignore',
    detached: true,
  });
  const hasEnded = once(doomed, 'exit');
  while (!existsSync(join(root, 'hanging')) && doomed.exitCode === null) await sleep(100);
  process.kill(-Number(doomed.pid), 'SIGKILL');
  await hasEnded;
  await sleep(2000);

  say('All three need the lead.');
  const [question] = inbox('question');
  sl('laptop', 'inbox');
  sl('laptop', 'answer', question.issue.id, 'Cards only');

  say('The answered issue is ready again, and so is the one whose lease has ended.');
  sl('agent-2', ...work());
  sl('agent-1', ...work());

  say('The host squashes the three branches onto main. Only that closes them, and frees the next phase.');
  mergeReviews();
  sl('agent-1', ...work());
  mergeReviews();
  sl('laptop', 'digest');
  if (read('list').length > 0) throw new Error('some issues are still open');
  say('The plan is done.');
}

/** What a host's "Squash and merge" does. Its message names no issue. */
function squash(git, { submission: { branch } }) {
  git('host', 'pull');
  git('host', 'merge', '--squash', `origin/${branch}`);
  git('host', 'commit', '-m', 'Merge a pull request');
  git('remote.git', 'fetch', '../host', 'main:main');
  git('remote.git', 'branch', '-D', branch);
}
