// The bridge to GitHub Issues, over its REST API.
import { isObject, textOf } from '../../../merge/codec/json.js';
import { isLoopback } from '../../config/bridge-keys.js';
import { invalidSetting } from '../../text/errors.js';
import { type Access, missingSetting } from '../access.js';
import type { Tracker } from '../adapter.js';
import type { Reply } from '../http.js';
import { ServiceError } from '../service-error.js';
import { Labels } from './labels.js';
import type { RepositoryPayload } from './payloads.js';
import { GitHubTracker } from './tracker.js';

const PUBLIC_API = 'https://api.github.com';
const TOKEN_HINT = 'Set GITHUB_TOKEN or github.token to a token that may read and write the issues of this repository.';
const REMOTE_URL = /^(?:[\w+]+:\/\/)?(?:[^@/]+@)?([^:/]+)(?::\d+(?=\/))?[:/]+([^/]+)\/([^/]+?)(?:\.git)?\/?$/;
const NAME = /^(?!\.+$)[\w.-]+$/;

export async function connect(access: Access): Promise<Tracker> {
  const labels = new Labels(access.settings['github.label_map']);
  const url = await access.url('github.url', PUBLIC_API);
  const fullName = repositoryName(access, webHostOf(url));
  const token = access.findSecret('github.token') ?? (await tokenOfGh(url)) ?? access.secret('github.token');
  const headers = {
    accept: 'application/vnd.github+json',
    authorization: `Bearer ${token}`,
    'x-github-api-version': '2022-11-28',
  };
  const http = access.http({
    title: 'GitHub',
    url,
    headers,
    tokenHint: TOKEN_HINT,
    rateLimit,
    explain,
    // GitHub asks for a second between writes.
    writeGapMs: 1000,
  });
  // A renamed repository redirects here, and the reply has its new name.
  const { status, body } = await http.request<RepositoryPayload>('GET', `/repos/${fullName}`, { allow: [404] });
  if (status === 404 || typeof body?.id !== 'number') {
    const hint =
      "Check github.org, github.repo and the token's access. For GitHub Enterprise, github.url ends in /api/v3.";
    throw new ServiceError('not-found', `${url} has no repository ${fullName} that this token can see.`, hint);
  }
  if (body.has_issues === false)
    throw new ServiceError('forbidden', `Issues are turned off in ${body.full_name}.`, 'Turn them on in its settings.');
  return new GitHubTracker(http, body, labels, access.notify);
}

/** What the settings leave out comes from a git remote on that host. */
export function repositoryName(
  { settings, remoteUrls }: Pick<Access, 'settings' | 'remoteUrls'>,
  host: string,
): string {
  // People give a host another name in their SSH settings, such as github.com-work.
  const isOnHost = ([, name = '']: string[]): boolean =>
    name
      .toLowerCase()
      .replace(/^(?:ssh|www)\./, '')
      .startsWith(host);
  const [, , remoteOrg, remoteRepo] = remoteUrls.map((url) => REMOTE_URL.exec(url) ?? []).find(isOnHost) ?? [];
  const given = settings['github.repo']?.split('/') ?? [];
  const [org, repo] =
    given.length === 2 ? given : [settings['github.org'] ?? remoteOrg, settings['github.repo'] ?? remoteRepo];
  if (org === undefined) throw missingSetting('github.org', 'OWNER');
  if (repo === undefined) throw missingSetting('github.repo', 'NAME');
  if (NAME.test(org) && NAME.test(repo)) return `${org}/${repo}`;
  const hint = 'Set github.org to its owner, and github.repo to its name.';
  throw invalidSetting(`"${org}/${repo}" is not the name of a repository.`, hint);
}

function webHostOf(apiUrl: string): string {
  return new URL(apiUrl).hostname.replace(/^api\./, '');
}

/** None if `gh` is not installed, or not logged in to that host. */
async function tokenOfGh(url: string): Promise<string | undefined> {
  if (isLoopback(new URL(url))) return undefined;
  const { execa } = await import('execa');
  const options = { reject: false, stdin: 'ignore', timeout: 10_000 } as const;
  const { failed, stdout } = await execa('gh', ['auth', 'token', '--hostname', webHostOf(url)], options);
  return failed ? undefined : stdout.trim() || undefined;
}

function rateLimit(reply: Reply): number | undefined {
  const { status, headers } = reply;
  if (status !== 403 && status !== 429) return undefined;
  if (headers.get('x-ratelimit-remaining') === '0')
    return Number(headers.get('x-ratelimit-reset') ?? NaN) * 1000 - Date.now();
  return /rate limit|abuse/i.test(explain(reply) ?? '') ? 60_000 : undefined;
}

function explain({ body }: Reply): string | undefined {
  if (!isObject(body)) return undefined;
  const details = (Array.isArray(body.errors) ? body.errors : []).map((error) =>
    isObject(error) ? textOf(error.message) || `${textOf(error.field)} ${textOf(error.code)}` : textOf(error),
  );
  return [textOf(body.message), ...details].join(': ');
}
