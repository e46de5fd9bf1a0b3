import type { Http, Reply, RequestOptions } from '../http.js';

/** The routes under one repository's `/issues`. */
export class Routes {
  constructor(
    readonly http: Http,
    readonly fullName: string,
  ) {}

  request<Body>(method: string, path: string, options?: RequestOptions): Promise<Reply<Body>> {
    return this.http.request<Body>(method, `/repos/${this.fullName}/issues${path}`, options);
  }

  /** It follows `Link`, since page numbers that we make up are refused on long lists. */
  async *pages<Item>(path: string, query: RequestOptions['query'] = {}): AsyncGenerator<Item[]> {
    let reply = await this.request<Item[]>('GET', path, { query: { ...query, per_page: '100' } });
    for (;;) {
      yield reply.body;
      const next = /<([^>]+)>;\s*rel="next"/.exec(reply.headers.get('link') ?? '')?.[1];
      if (next === undefined) return;
      reply = await this.http.request<Item[]>('GET', next);
    }
  }

  async all<Item>(path: string): Promise<Item[]> {
    const items: Item[] = [];
    for await (const page of this.pages<Item>(path)) items.push(...page);
    return items;
  }
}
