// In Jira's API the `inwardIssue` of a "Blocks" link is the blocker, both when a link is made and when it is read.
import type { IssueLink, JiraIssue, LinkType } from './api-types.js';
import type { Api } from './api.js';

export function blockersOf(links: IssueLink[]): string[] {
  return [...new Set(links.flatMap((link) => blockerIn(link) ?? []))];
}

/** Returns the first reason for a failure, having tried the rest. */
export async function changeBlockers(
  api: Api,
  issue: JiraIssue,
  { add, remove }: { add: string[]; remove: string[] },
): Promise<string | undefined> {
  const reasons: (string | undefined)[] = [];
  for (const link of issue.fields.issuelinks ?? []) {
    if (!remove.some((id) => id === blockerIn(link))) continue;
    reasons.push((await api.write('LINK_ISSUES', 'DELETE', `/issueLink/${link.id}`)).refusal?.reason);
  }
  const type = add.length > 0 ? await findBlocksType(api) : undefined;
  if (add.length > 0 && !type) return 'this site has no link type "Blocks", or linking is turned off';
  for (const id of add) {
    const link = { type: { id: type?.id }, inwardIssue: { id }, outwardIssue: { id: issue.id } };
    reasons.push((await api.write('LINK_ISSUES', 'POST', '/issueLink', link)).refusal?.reason);
  }
  return reasons.find(Boolean);
}

async function findBlocksType(api: Api): Promise<LinkType | undefined> {
  const reply = await api.request<{ issueLinkTypes: LinkType[] }>('GET', '/issueLinkType', { allow: [404] });
  return reply.status === 404 ? undefined : reply.body.issueLinkTypes.find(isBlocks);
}

function blockerIn({ type, inwardIssue }: IssueLink): string | undefined {
  return isBlocks(type) ? inwardIssue?.id : undefined;
}

function isBlocks({ name, outward }: LinkType): boolean {
  return [name, outward].some((word) => word?.toLowerCase() === 'blocks');
}
