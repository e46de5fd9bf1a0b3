import { onTestFinished, vi } from 'vitest';
import { findRepository } from '../../../sync/git/repository.js';

/** The repository at a place, for source that runs in the test's process. Its git gets the sandbox's settings. */
export function repoAt({ sandbox, dir }) {
  for (const name of Object.keys(process.env)) if (/^(?:GIT_|XDG_)/.test(name)) vi.stubEnv(name, undefined);
  for (const name of ['HOME', 'GIT_CONFIG_NOSYSTEM']) vi.stubEnv(name, sandbox.env[name]);
  onTestFinished(() => void vi.unstubAllEnvs());
  return findRepository(dir);
}
