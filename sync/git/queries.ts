import { type SimpleGit, simpleGit } from 'simple-git';
import { LedgerError, messageOf } from '../../merge/error.js';
import { GIT_SETTINGS, gitEnvironment, gitProgram } from './invocation.js';
import type { Repository } from './repository.js';

export async function listRemotes(repo: Repository): Promise<{ name: string; url: string }[]> {
  const remotes = await query(repo, (git) => git.getRemotes(true));
  return remotes.map(({ name, refs }) => ({ name, url: refs.fetch.replace(/(\/\/)[^/@]+@/, '$1') }));
}

/** Those of the paths that git's index holds as unmerged. `git status` would say too, but it writes the index. */
export async function listUnmerged(repo: Repository, paths: readonly string[]): Promise<string[]> {
  const entries = (await query(repo, (git) => git.raw(['ls-files', '--unmerged', '-z']))).split('\0');
  return paths.filter((path) => entries.some((entry) => entry.endsWith(`\t${path}`)));
}

/** simple-git parses read-only queries. It takes a silent failure for success, so nothing that writes goes through it. */
async function query<T>(repo: Repository, run: (git: SimpleGit) => Promise<T>): Promise<T> {
  const client = clientFor(repo);
  try {
    return await run(client);
  } catch (error) {
    throw queryFailure(messageOf(error).trim());
  }
}

/** simple-git guards against settings from strangers. These are the user's and ours, and git needs them: safe.directory, for one. */
function clientFor(repo: Repository): SimpleGit {
  const env = gitEnvironment(repo);
  return simpleGit({
    baseDir: repo.root,
    binary: gitProgram(),
    config: GIT_SETTINGS,
    allowConfig: ['*'],
    allowEnvironment: Object.keys(env),
    unsafe: { allowUnsafeConfigEnvCount: true, allowUnsafeCustomBinary: true },
    timeout: { block: 300_000, stdOut: false, stdErr: false },
  }).env(env);
}

function queryFailure(cause: string): LedgerError {
  return new LedgerError(
    'GIT_FAILED',
    `A git query failed: ${cause}`,
    'Deal with the cause above, or run `git fsck` to see whether the repository is damaged.',
  );
}
