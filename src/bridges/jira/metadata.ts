// What a project is made of: its issue types, with their levels and statuses, and its priorities.
import { invalidSetting } from '../../text/errors.js';
import { orFailure, ServiceError } from '../service-error.js';
import type { IssueTypeName, JiraType, Named } from './api-types.js';
import type { Api } from './api.js';
import { isUsualPriority } from './names.js';

export interface Metadata {
  types: JiraType[];
  /** Highest first. The project's priority scheme may hold only some of the site's. */
  priorities: { known: Named[]; allowed: Named[] };
}

interface CreateField {
  fieldId?: string;
  key?: string;
  allowedValues?: Named[];
}

/** `hasPriorityMap`: the settings may name any priority of the site. */
export async function readMetadata(api: Api, hasPriorityMap: boolean): Promise<Metadata> {
  const listed = await api.find<JiraType[]>(`/project/${api.project}/statuses`);
  if (!listed)
    throw invalidSetting(
      `Jira has no project ${api.project}, or the account lacks the permission "Browse projects" in it.`,
      'Check the key with `sl config get jira.project`.',
    );
  const creatable = await createMeta<IssueTypeName>(api, '', 'issueTypes');
  const types = listed.map((type) => ({ ...creatable.find(({ id }) => id === type.id), ...type }));

  const sample = creatable.find(({ hierarchyLevel }) => hierarchyLevel === 0) ?? creatable[0];
  const fields = sample ? await createMeta<CreateField>(api, `/${sample.id}`, 'fields') : [];
  const allowed = fields.find(({ fieldId, key }) => (fieldId ?? key) === 'priority')?.allowedValues ?? [];
  // An unusual name counts by its place. Accounts that can't create issues have only the site's list, and all must agree.
  const isEnough = allowed.length > 0 && allowed.every(isUsualPriority) && !hasPriorityMap;
  const known = (isEnough ? undefined : await sitePriorities(api)) ?? allowed;
  return { types, priorities: { known, allowed: allowed.length > 0 ? allowed : known } };
}

/** It needs the permission "Create issues", which a pull does without. Names then stand in for levels. */
async function createMeta<Item>(api: Api, path: string, list: 'issueTypes' | 'fields'): Promise<Item[]> {
  type Page = Partial<Record<typeof list | 'values', Item[]>> & { total?: number };
  const items: Item[] = [];
  for (;;) {
    const query = { startAt: String(items.length), maxResults: '200' };
    const request = api.get<Page | undefined>(`/issue/createmeta/${api.project}/issuetypes${path}`, query);
    // An outage is no answer: going on would read and send other types and priorities than the next run does.
    const page = await orFailure(request, 'refused', 'unauthorized', 'forbidden', 'not-found');
    if (page instanceof ServiceError) return items;
    const found = page?.[list] ?? page?.values;
    if (!Array.isArray(found) || found.length === 0) return items;
    if (items.push(...found) >= (page?.total ?? 0)) return items;
  }
}

/** Atlassian has deprecated this route, and its successor is for administrators' tokens. */
async function sitePriorities(api: Api): Promise<Named[] | undefined> {
  const { status, body } = await api.request<Named[]>('GET', '/priority', { allow: [400, 401, 403, 404, 405, 410] });
  return status === 200 ? body : undefined;
}
