// Many clones that claim, and then sync, all at once against a slow host.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateIssues, idOf } from './data.mjs';

const PUSH_SECONDS = 0.3;

export async function swarm(rig, size) {
  const clones = Array.from({ length: size }, (_, number) => `agent${number}`);
  const issues = generateIssues(size, 1).map(({ id, title, spec_context, created_at, updated_at }) => ({
    id,
    title,
    status: 'open',
    priority: 2,
    issue_type: 'task',
    spec_context,
    created_at,
    updated_at,
  }));
  // A push that git itself finds stale never reaches a hook, so pushes are counted as they connect.
  const log = join(rig.root, 'pushes');
  rig.write('receive', `#!/bin/sh\necho >> '${log}'\nexec git receive-pack "$@"\n`, 0o755);
  for (const clone of clones) {
    rig.clone(clone);
    rig.git(clone, `config user.name ${clone}`);
    rig.git(clone, `config remote.origin.receivepack ${join(rig.root, 'receive')}`);
    if (clone === clones[0]) rig.saveIssues(clone, issues);
    rig.sl(clone, 'sync');
  }
  rig.write('remote/hooks/pre-receive', `#!/bin/sh\nsleep ${PUSH_SECONDS}\n`, 0o755);

  const allAtOnce = async (command) => {
    rig.write('pushes', '');
    const started = performance.now();
    const codes = await Promise.all(clones.map((clone) => rig.start(clone, command)));
    const seconds = (performance.now() - started) / 1000;
    const succeeded = codes.filter((code) => code === 0).length;
    const pushes = readFileSync(log).length / size;
    console.log(`| \`${command}\` | ${succeeded} of ${size} | ${pushes.toFixed(1)} | ${seconds.toFixed(0)} |`);
    if (succeeded < size) process.exitCode = 1;
  };
  console.log('| Command | Succeeded | Pushes each | Seconds for all |\n|---|--:|--:|--:|');
  await allAtOnce('claim');
  for (const [number, clone] of clones.entries()) rig.sl(clone, `issue update ${idOf(number)} --notes ${clone}`);
  await allAtOnce('sync');
}
