import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { ROOT } from './sandbox.js';

/** The built library, with the sandbox's HOME for the git processes that it starts. */
export async function openIn(sandbox, place, options = {}) {
  for (const name of Object.keys(process.env)) if (/^(?:GIT_|SL_|XDG_)/.test(name)) vi.stubEnv(name, undefined);
  for (const name of ['HOME', 'GIT_CONFIG_NOSYSTEM']) vi.stubEnv(name, sandbox.env[name]);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { openLedger } = await import(join(ROOT, 'dist/lib/index.js'));
  return openLedger({ cwd: place.dir, onNotice: () => {}, ...options });
}

/** The library, and a function that gives the notices since it was last called. */
export async function listen(place, actor = 'ann') {
  const notices: string[] = [];
  const onNotice = ({ message, hint = '' }) => notices.push(`${message} ${hint}`);
  const ledger = await openIn(place.sandbox, place, { actor, onNotice });
  return { ledger, issues: ledger.issues, heard: () => notices.splice(0).join('\n') };
}
