import type { JiraIssue } from './api-types.js';
import { type Api, MARKER, PAGE_SIZE } from './api.js';

/** How far this machine's clock may be ahead of Jira's. */
const CLOCK_MARGIN_MS = 15 * 60_000;
/** Deleted and hidden issues leave gaps among the keys. */
const EMPTY_BATCHES = 2;

/**
 * The id of the issue that carries the key. JQL can't ask for a property, and search lags, so this reads issues by key,
 * which doesn't lag. Keys count up: if SHIP-40 is older than the attempt, ours is SHIP-41 or later.
 */
export async function findMarked(api: Api, key: string, since: Date): Promise<string | undefined> {
  const older = await api.first(
    `AND created < ${Math.max(0, since.getTime() - CLOCK_MARGIN_MS)} ORDER BY created DESC`,
  );
  const highest = numberOf(await api.first('ORDER BY key DESC'));
  // An old issue that was moved here has a new key, so the search starts a little earlier.
  let next = Math.max(1, numberOf(older) - PAGE_SIZE / 2);
  for (let empty = 0; empty < EMPTY_BATCHES || next <= highest; next += PAGE_SIZE) {
    const issues = await fetchBatch(api, next);
    const found = issues.find(({ properties }) => properties?.[MARKER]?.key === key);
    if (found) return found.id;
    empty = issues.length === 0 ? empty + 1 : 0;
  }
  await api.checkLogin();
  return undefined;
}

function numberOf(issue: JiraIssue | undefined): number {
  return Number(issue?.key.split('-').at(-1) ?? 0);
}

async function fetchBatch(api: Api, first: number): Promise<JiraIssue[]> {
  const issueIdsOrKeys = Array.from({ length: PAGE_SIZE }, (_, index) => `${api.project}-${first + index}`);
  const { body } = await api.request<{ issues?: JiraIssue[]; issueErrors?: unknown[] }>('POST', '/issue/bulkfetch', {
    body: { issueIdsOrKeys, fields: ['project'], properties: [MARKER] },
    isRepeatable: true,
  });
  if (body.issueErrors?.length) throw api.http.error('unreachable', 'Jira could not return all of its newest issues.');
  return body.issues ?? [];
}
