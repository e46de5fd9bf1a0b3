import type { Notice } from '../../../sync/records/types.js';
import type { Changes, Fields, Refusals, RemoteIssue, Twin } from '../adapter.js';
import { failureOf, orFailure } from '../service-error.js';
import type { IssuePayload } from './payloads.js';
import type { Routes } from './routes.js';

const FEATURES = { parentId: 'sub-issues', blocked_by: 'dependencies' };
type Relation = keyof typeof FEATURES;

/** Sub-issues and dependencies. Their routes take an issue's id, not its number, and older servers lack them. */
export class Relations {
  readonly #missing = new Set<Relation>();

  constructor(
    readonly routes: Routes,
    readonly notify: (notice: Notice) => void,
  ) {}

  /** The counts that come with an issue save most of these requests. */
  async read(issue: IssuePayload): Promise<{ fields: Partial<Fields>; dependents: string[] | undefined }> {
    const { number, sub_issues_summary: family, issue_dependencies_summary: counts } = issue;
    const children = await this.#list('parentId', `/${number}/sub_issues`, family?.total);
    const hasNoParent = family !== undefined && !issue.parent_issue_url;
    const parentId = children && (hasNoParent ? '' : await this.#parentOf(number));
    const blocked_by = await this.#list('blocked_by', `/${number}/dependencies/blocked_by`, counts?.total_blocked_by);
    const blocks =
      counts && (await this.#list('blocked_by', `/${number}/dependencies/blocking`, counts.total_blocking));
    return { fields: { parentId, blocked_by }, dependents: children && blocks && [...children, ...blocks] };
  }

  async write(issue: RemoteIssue, { parentId, blocked_by }: Changes, twinOf: (id: string) => Twin): Promise<Refusals> {
    const refusals: Refusals = {};
    const send = async (relation: Relation, method: string, path: string, body?: unknown): Promise<void> => {
      const reason = this.#missing.has(relation)
        ? `this server has no ${FEATURES[relation]}`
        : (await failureOf(this.routes.request(method, path, { body }), 'refused', 'not-found'))?.message;
      if (reason !== undefined) refusals[relation] = reason;
    };
    const [child, earlier] = [{ sub_issue_id: Number(issue.id) }, issue.fields.parentId];
    if (parentId)
      await send('parentId', 'POST', `/${twinOf(parentId).ref}/sub_issues`, { ...child, replace_parent: true });
    else if (parentId === '' && earlier) await send('parentId', 'DELETE', `/${twinOf(earlier).ref}/sub_issue`, child);
    const [path, present] = [`/${issue.ref}/dependencies/blocked_by`, issue.fields.blocked_by ?? []];
    for (const id of blocked_by?.remove ?? [])
      if (present.includes(id)) await send('blocked_by', 'DELETE', `${path}/${id}`);
    for (const id of blocked_by?.add ?? [])
      if (!present.includes(id)) await send('blocked_by', 'POST', path, { issue_id: Number(id) });
    return refusals;
  }

  async #parentOf(number: number): Promise<string> {
    const { status, body } = await this.routes.request<IssuePayload>('GET', `/${number}/parent`, { allow: [404] });
    return status === 404 ? '' : String(body.id);
  }

  async #list(relation: Relation, path: string, count: number | undefined): Promise<string[] | undefined> {
    if (this.#missing.has(relation)) return undefined;
    const issues = count === 0 ? [] : await orFailure(this.routes.all<IssuePayload>(path), 'not-found');
    if (Array.isArray(issues)) return issues.map(({ id }) => String(id));
    this.#missing.add(relation);
    this.notify({ level: 'info', message: `This GitHub has no ${FEATURES[relation]}, so those links stay here.` });
    return undefined;
  }
}
