import { hexDigest } from '../../../merge/hash.js';
import type { Repository } from '../../git/repository.js';
import { gitText } from '../../git/runner.js';
import type { Remote, Store } from '../../store/store.js';

/** A remote that git's config does not name. Its `name` is the URL without any password. */
interface UrlRemote extends Remote {
  url: string;
}

export function remoteAtUrl(store: Store, url: string): UrlRemote {
  const name = withoutPassword(url);
  const key = `url-${hexDigest('sha1', name).slice(0, 12)}`;
  const trackingRef = `refs/specledger/fetched/${key}/${encodeURIComponent(store.branch)}`;
  return { ...store.remoteNamed(key), name, trackingRef, url };
}

/** The same remote, with the refs of that store's branch. */
export function onBranchOf(store: Store, remote: Remote): Remote {
  return isUrlRemote(remote) ? remoteAtUrl(store, remote.url) : store.remoteNamed(remote.name);
}

export function withoutPassword(url: string): string {
  return url.replace(/^(https?:\/\/)[^/]*@|^(\w+:\/\/[^/:@]*):[^/]*(?=@)/, '$1$2');
}

/** The settings may be a stranger's, so a URL must be neither an option nor a helper's command such as `ext::`. */
export function isPlainGitUrl(text: string): boolean {
  if (/\p{Cc}|^-|^[\w+.-]*::/u.test(text)) return false;
  return /^[\w+.-]+:\/\//.test(text) ? /^(?:https?|ssh|git|file):\/\/(?!-)/.test(text) : /[/\\:]/.test(text);
}

export function isUrlRemote(remote: Remote): remote is UrlRemote {
  return 'url' in remote;
}

/** What to hand to git, after a `--`. */
export function addressOf(remote: Remote): string {
  return isUrlRemote(remote) ? remote.url : remote.name;
}

/** Where a push really goes, after `pushurl`, `insteadOf` and `pushInsteadOf`. */
export function pushUrls(repo: Repository, remote: Remote): string[] {
  if (!isUrlRemote(remote))
    return gitText(repo, ['remote', 'get-url', '--push', '--all', '--', remote.name]).split('\n');
  // `get-url` knows only the remotes in the repository's own config.
  const listing = gitText(repo, ['remote', '-v'], { config: [`remote.specledger-url.url=${remote.url}`] });
  return listing.split('\n').flatMap((line) => /^specledger-url\t(.*) \(push\)$/.exec(line)?.[1] ?? []);
}
