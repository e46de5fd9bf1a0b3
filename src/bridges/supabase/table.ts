// One project's rows of `memory_entries`, through Supabase's REST API.
import { isObject, textOf } from '../../../merge/codec/json.js';
import type { JsonObject, JsonRecord } from '../../../merge/types.js';
import { identify } from '../../memory/add.js';
import type { Project } from '../../project/project.js';
import { Access, type Progress } from '../access.js';
import type { Http, Reply, RequestOptions } from '../http.js';
import { ServiceError } from '../service-error.js';
import { COLUMNS } from './columns.js';

const SELECT = ['id', ...COLUMNS, 'created_at', 'updated_at'].join(',');
const PAGE_SIZE = 1000;
const KEY_HINT = 'Check memory.supabase_key (SUPABASE_KEY), and memory.supabase_jwt (SUPABASE_JWT) if you use one.';
const SCHEMA_HINT = "Run the SQL that `sl memory schema` prints in the project's SQL editor.";
const URL_HINT = 'Check memory.supabase_url.';
const COLUMN_HINT = 'Give the table the columns and types that `sl memory schema` prints.';
export const POLICY_HINT = 'Use a secret key, or the token of a user whom the policy of `sl memory schema` lets in.';

export async function connectTable(project: Project, progress: Progress = {}): Promise<MemoryTable> {
  const access = new Access(project, progress);
  // A clone with no key is told that first, and is not asked to approve a URL that it has no use for.
  if (access.settings['memory.supabase_url'] !== null) access.secret('memory.supabase_key');
  const url = (await access.url('memory.supabase_url')).replace(/\/rest\/v1$/, '');
  const apikey = access.secret('memory.supabase_key');
  // The older keys are signed tokens themselves, and give their role only as a bearer.
  const bearer = access.findSecret('memory.supabase_jwt') ?? (apikey.startsWith('eyJ') ? apikey : undefined);
  const http = access.http({
    title: 'Supabase',
    url,
    headers: { apikey, ...(bearer !== undefined && { authorization: `Bearer ${bearer}` }) },
    tokenHint: KEY_HINT,
  });
  return new MemoryTable(http, access.settings['memory.supabase_project'] ?? (await identify(project)));
}

export class MemoryTable {
  constructor(
    readonly http: Http,
    readonly projectId: string,
  ) {}

  get host(): string {
    return new URL(this.http.service.url).host;
  }

  /** The server may cut a page short without saying so. Only an empty one is the end. */
  async readAll(): Promise<JsonRecord[]> {
    const rows = new Map<string, JsonRecord>();
    for (let page = await this.readPage(); page.length > 0; page = await this.readPage(page.at(-1)?.id)) {
      const known = rows.size;
      for (const row of page) rows.set(row.id, row);
      if (rows.size === known) throw this.http.error('unreachable', 'Supabase sent the same page of rows twice.');
      this.http.context.onProgress?.(`Reading Supabase: ${rows.size}`);
    }
    return [...rows.values()];
  }

  readPage(after?: string, limit = PAGE_SIZE): Promise<JsonRecord[]> {
    const id = after === undefined ? undefined : `gt.${after}`;
    return this.#request('GET', { query: this.#where({ id, order: 'id.asc', limit: String(limit) }) });
  }

  async read(id: string): Promise<JsonRecord | undefined> {
    return (await this.#request('GET', { query: this.#where({ id: `eq.${id}` }) }))[0];
  }

  /** Returns the rows that were added. One that is there already stays as it is, even if we can't see it. */
  insert(rows: readonly JsonRecord[]): Promise<JsonRecord[]> {
    return this.#request('POST', {
      body: rows.map((row) => ({ ...row, project_id: this.projectId })),
      headers: { prefer: 'resolution=ignore-duplicates,return=representation' },
      isRepeatable: true,
    });
  }

  /** Returns nothing if the row has changed since it was read, or if row security ignores the update. */
  async update({ id, updated_at }: JsonRecord, body: JsonObject): Promise<JsonRecord | undefined> {
    const query = this.#where({ id: `eq.${id}`, updated_at: updated_at ? `eq.${textOf(updated_at)}` : 'is.null' });
    const headers = { prefer: 'return=representation' };
    return (await this.#request('PATCH', { query, body, headers, isRepeatable: true }))[0];
  }

  #where(filters: RequestOptions['query']): NonNullable<RequestOptions['query']> {
    return { select: SELECT, project_id: `eq.${this.projectId}`, ...filters };
  }

  async #request(method: string, options: RequestOptions): Promise<JsonRecord[]> {
    const allow = [400, 401, 403, 404, 409];
    const reply = await this.http.request(method, '/rest/v1/memory_entries', { ...options, allow });
    if (reply.status >= 300) throw this.#errorFor(reply);
    if (!Array.isArray(reply.body) || !reply.body.every(isObject))
      throw new ServiceError('not-found', `${this.host} did not answer with rows.`, URL_HINT);
    return reply.body.map((row) => ({ ...row, id: textOf(row.id) }));
  }

  /** Only `refused` is about the rows that were sent. Any other failure would meet every row. */
  #errorFor({ status, body }: Reply): ServiceError {
    const { code, message } = isObject(body) ? body : { code: undefined, message: body };
    const words = this.http.excerpt(textOf(message)) || `status ${status}`;
    if (code === 'PGRST205' || code === '42P01')
      return new ServiceError('not-found', `Supabase at ${this.host} has no table memory_entries.`, SCHEMA_HINT);
    if (code === 'PGRST204' || code === '42703')
      return new ServiceError('not-found', `The table memory_entries lacks a column (${words}).`, COLUMN_HINT);
    if (code === '22P02' && words.includes('uuid'))
      return new ServiceError('not-found', `The table's id and project_id must be text (${words}).`, COLUMN_HINT);
    if (code === '42501' && words.includes('row-level security'))
      return new ServiceError('refused', 'row security refused it');
    if (code === '42501')
      return new ServiceError('forbidden', `The key's role lacks a grant (${words}).`, `${SCHEMA_HINT} ${POLICY_HINT}`);
    if (status === 401 || status === 403)
      return this.http.error('unauthorized', `Supabase did not accept the key or token (${words}).`);
    if (status === 404) return new ServiceError('not-found', `${this.host} has no Supabase API (${words}).`, URL_HINT);
    return new ServiceError('refused', `Supabase refused the request (${words})`, COLUMN_HINT);
  }
}
