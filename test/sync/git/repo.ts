import { findRepository } from '../../../sync/git/repository.js';
import { enterSandbox } from '../../support/library.js';

/** The repository at a place, for source that runs in the test's process. Its git gets the sandbox's settings. */
export function repoAt({ sandbox, dir }) {
  enterSandbox(sandbox);
  return findRepository(dir);
}
