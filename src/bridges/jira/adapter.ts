// src/bridges/jira is the adapter for Jira Cloud.
import { invalidSetting } from '../../text/errors.js';
import { type Access, missingSetting } from '../access.js';
import type { Tracker } from '../adapter.js';
import { failureOf } from '../service-error.js';
import type { JiraType, Named } from './api-types.js';
import { Api, explain } from './api.js';
import { Maps } from './maps.js';
import { People } from './people.js';
import { JiraTracker } from './tracker.js';

const TOKEN_HINT =
  "Check jira.username, the account's permissions, and JIRA_API_TOKEN or jira.api_token. A token lasts a year at most.";

export async function connect(access: Access): Promise<Tracker> {
  const { settings } = access;
  const url = await access.url('jira.url');
  const project = projectKey(settings['jira.project']);
  const username = settings['jira.username'] ?? process.env.JIRA_USERNAME?.trim();
  if (!username) throw missingSetting('jira.username', 'EMAIL');
  const authorization = `Basic ${Buffer.from(`${username}:${access.secret('jira.api_token')}`).toString('base64')}`;
  // Jira allows 20 writes to an issue in two seconds.
  const service = { title: 'Jira', url, headers: { authorization }, tokenHint: TOKEN_HINT, explain, writeGapMs: 100 };
  const api = new Api(access.http(service), project);

  await checkSite(api, url);
  const maps = new Maps(settings, await typesOf(api), await api.get<Named[]>('/priority'));
  const isGateway = /\/ex\/jira\/[^/]+$/.test(url);
  const siteUrl = isGateway ? (await api.get<{ baseUrl: string }>('/serverInfo')).baseUrl : url;
  return new JiraTracker({ api, maps, people: new People(api, settings['jira.user_map']) }, siteUrl);
}

function projectKey(setting: string | null): string {
  if (setting === null) throw missingSetting('jira.project', 'KEY');
  if (/^[a-z]\w*$/i.test(setting.trim())) return setting.trim().toUpperCase();
  const hint = "It is the start of its issues' keys. For SHIP-12, run `sl config set jira.project SHIP`.";
  throw invalidSetting(`jira.project is "${setting}", which is not a project's key.`, hint);
}

async function checkSite(api: Api, url: string): Promise<void> {
  if (!(await failureOf(api.checkLogin(), 'not-found'))) return;
  const hint = 'Set jira.url to the site alone, as in https://NAME.atlassian.net. Data Center is not supported.';
  throw invalidSetting(`Jira Cloud's API is not at ${url}.`, hint);
}

async function typesOf(api: Api): Promise<JiraType[]> {
  const { status, body } = await api.request<JiraType[]>('GET', `/project/${api.project}/statuses`, { allow: [404] });
  if (status !== 404) return body;
  throw invalidSetting(
    `Jira has no project ${api.project}, or the account lacks the permission "Browse projects" in it.`,
    'Check the key with `sl config get jira.project`.',
  );
}
