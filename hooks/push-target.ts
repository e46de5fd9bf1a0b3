import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { LedgerError } from '../merge/error.js';
import { ifPresent } from '../sync/disk/files.js';
import type { Repository } from '../sync/git/repository.js';
import { gitOverNetwork, gitText } from '../sync/git/runner.js';
import type { Store } from '../sync/store/store.js';
import type { PushedRef } from './check-push.js';

const NO_MATCHING_REFS = 2;
const URL_FORM = /^[a-z+]+:\/\/(?:[^/]*@)?([^/]*?)(?::(?:22|80|443))?(\/.*)?$/i;
const SCP_FORM = /^(?:[^/@]*@)?([^/:]{2,}):(.*)$/;

/** `args` are the hook's: the remote's name, and its URL. The pre-commit tool passes them in variables instead. */
export function isPushTo(repo: Repository, remote: string, args: readonly string[]): boolean {
  const [name = process.env.PRE_COMMIT_REMOTE_NAME, url = process.env.PRE_COMMIT_REMOTE_URL ?? name] = args;
  if (name === remote || url === undefined) return true;
  const known = [[], ['--push']].flatMap((flags) =>
    gitText(repo, ['remote', 'get-url', '--all', ...flags, '--', remote]).split('\n'),
  );
  return known.some((other) => addressOf(other, repo.root) === addressOf(url, repo.root));
}

/** One spelling for a repository: `git@host:team/app.git` and `https://host/team/app/` are both `host/team/app`. */
export function addressOf(url: string, root: string): string {
  const match = URL_FORM.exec(url) ?? SCP_FORM.exec(url);
  const host = match?.[1];
  const path = match ? (match[2] ?? '') : url;
  if (host) return `${host.toLowerCase()}/${path.replace(/^\/+/, '').replace(/(?:\.git)?\/*$/, '')}`;
  const folder = resolve(root, path);
  return (ifPresent(() => realpathSync.native(folder)) ?? folder).replace(/\/?\.git$/, '');
}

/** Whether it has no branch at all. Remote-tracking refs can't tell, since they outlive `git remote set-url`. */
export async function isEmptyRemote(store: Store, remote: string, pushed: readonly PushedRef[]): Promise<boolean> {
  if (pushed.some(({ ref, replaces }) => ref.startsWith('refs/heads/') && replaces !== undefined)) return false;
  const { timeoutMs } = store.options;
  const { status } = await gitOverNetwork(store.repo, ['ls-remote', '--exit-code', '--heads', '--', remote], {
    at: Date.now() + timeoutMs,
  });
  // The sync would wait as long again. Any other failure is left for it to explain.
  if (status === null) {
    throw new LedgerError(
      'REMOTE_UNREACHABLE',
      `The remote ${remote} did not answer within ${timeoutMs / 1000} s.`,
      'Your changes are saved locally. Run `sl sync` later.',
    );
  }
  return status === NO_MATCHING_REFS;
}
