import { join } from 'node:path';
import { vi } from 'vitest';
import { ROOT } from './sandbox.js';

/** Gives the sandbox's HOME to code that runs in the test's process, and to the git that it starts. */
export function enterSandbox(sandbox) {
  for (const name of Object.keys(process.env)) if (/^(?:GIT_|SL_|XDG_)/.test(name)) vi.stubEnv(name, undefined);
  for (const name of ['HOME', 'GIT_CONFIG_NOSYSTEM']) vi.stubEnv(name, sandbox.env[name]);
}

/** The built library. */
export async function openIn(sandbox, place, options = {}) {
  enterSandbox(sandbox);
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
