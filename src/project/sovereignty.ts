// `federation.sovereignty`: the one check of where the ledger's data may be sent, for syncs, bridges and mirrors.
import { pushUrls } from '../../sync/exchange/remote/remote-address.js';
import type { Remote } from '../../sync/store/store.js';
import type { Settings } from '../config/types.js';
import { ruleBroken } from '../text/errors.js';
import { splitList } from '../text/input.js';
import type { Project } from './project.js';

type Sovereignty = Pick<Settings, 'federation.sovereignty' | 'federation.allowed_hosts'>;

/** Throws unless data may go to that URL or path. `what` names the receiver, as in "the remote backup". */
export function refuseForeignHost(settings: Sovereignty, url: string, what: string): void {
  if (!isRestricted(settings)) return;
  const place = placeOf(url);
  const allowed = splitList([settings['federation.allowed_hosts'] ?? '']);
  if (place.kind === 'folder' || (place.kind === 'host' && allowed.some((rule) => matches(rule, place.host)))) return;
  const where =
    place.kind === 'host' ? `${place.host} is not in federation.allowed_hosts` : 'its host is not clear from its URL';
  throw ruleBroken(
    `Nothing was sent to ${what}: federation.sovereignty is ${settings['federation.sovereignty']}, and ${where}.`,
    'Use an allowed host, or list this one with `sl config set federation.allowed_hosts HOST,HOST`.',
  );
}

/** Judges every URL that git would really push to. */
export function refuseForeignRemote({ settings, repo }: Pick<Project, 'settings' | 'repo'>, remote: Remote): void {
  if (!isRestricted(settings)) return;
  for (const url of pushUrls(repo, remote)) refuseForeignHost(settings, url, `the remote ${remote.name}`);
}

function isRestricted(settings: Sovereignty): boolean {
  return (settings['federation.sovereignty'] ?? 'T4') !== 'T4';
}

function matches(rule: string, host: string): boolean {
  const wanted = rule.toLowerCase();
  return wanted.startsWith('*.') ? host.endsWith(wanted.slice(1)) : host === wanted;
}

type Place = { kind: 'host'; host: string } | { kind: 'folder' | 'unclear' };

const HOST = String.raw`([\w.-]+|\[[\da-f:]+\])`;
// Programs disagree on where the host is in `https://a.example\@b.example` or `ssh://a%2f@b`, so such a user is refused.
const URL_FORM = new RegExp(
  String.raw`^(?:https?|ssh|git|git\+ssh|ssh\+git)://([^/\\?#@[\]]*@)?${HOST}(?::\d*)?(?:/|$)`,
  'i',
);
const SCP_FORM = new RegExp(String.raw`^(?:[\w.+-]+@)?${HOST}:(?!:|//)(?!.*@\[)`, 'i');
const SHARE_FORM = new RegExp(String.raw`^(?:file:(?://)?)?[/\\]{2}${HOST}[/\\]`, 'i');

function placeOf(url: string): Place {
  if (/^[a-z]:[/\\](?!\/)/i.test(url)) return { kind: 'folder' };
  const [, user = '', inUrl] = URL_FORM.exec(url) ?? [];
  if (!/^https?:/i.test(url) && user.includes('%')) return { kind: 'unclear' };
  const host = inUrl ?? SHARE_FORM.exec(url)?.[1] ?? SCP_FORM.exec(url)?.[1];
  if (host !== undefined) return { kind: 'host', host: host.toLowerCase() };
  // To git, a text with no colon before its first slash is a path.
  return { kind: url.startsWith('file:///') || !/^[^/]*:/.test(url) ? 'folder' : 'unclear' };
}
