import type { Access } from '../access.js';
import type { Http, Reply } from '../http.js';
import { failureOf, ServiceError } from '../service-error.js';

export interface Connection<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

interface Problem {
  message?: string;
  extensions?: { code?: string; type?: string; userPresentableMessage?: string };
}

const STANDARD_URL = 'https://api.linear.app';
const TOKEN_HINT =
  'In Linear, make a personal API key that may read and write this team, and put it in LINEAR_API_KEY or linear.api_key.';

/** Linear's GraphQL API. Its failures are in the body, under the status 200 as well as 400. */
export class Client {
  private constructor(readonly http: Http) {}

  static async open(access: Access): Promise<Client> {
    const url = (await access.url('linear.url', STANDARD_URL)).replace(/\/graphql$/, '');
    const token = access.secret('linear.api_key');
    // A personal key is turned away if it comes as a Bearer token.
    const headers = { authorization: token.startsWith('lin_oauth_') ? `Bearer ${token}` : token };
    return new Client(access.http({ title: 'Linear', url, headers, tokenHint: TOKEN_HINT, rateLimit, explain }));
  }

  /** Data that comes beside an error is dropped, since a field that failed would look like one that was emptied. */
  async ask<Data>(query: string, variables: object = {}): Promise<Data> {
    const reply = await this.http.request<{ data?: Data | null } | undefined>('POST', '/graphql', {
      body: { query, variables },
      // Each of our writes either sets values or names the id of what it creates.
      isRepeatable: true,
      allow: [400],
    });
    if (problemsOf(reply).length > 0) throw this.#errorFor(reply);
    const data = reply.body?.data;
    if (data) return data;
    const message = `Linear answered ${reply.status} with neither data nor an error.`;
    throw new ServiceError('unreachable', message, 'Check that linear.url is unset, or is the address of its API.');
  }

  /** The mutation's field must have the alias `result`. */
  async write(mutation: string, variables: object): Promise<void> {
    const { result } = await this.ask<{ result: { success: boolean } | null }>(mutation, variables);
    if (!result?.success) throw this.http.error('refused', 'Linear did not make the change, and gave no reason.');
  }

  /** If the id is taken, an earlier try arrived, from this clone or another. */
  async insert(mutation: string, input: { id: string; [field: string]: unknown }): Promise<void> {
    const refusal = await failureOf(this.write(mutation, { input }), 'refused');
    if (refusal && !/conflict on insert/i.test(refusal.message)) throw refusal;
  }

  /** `load` is given the cursor of each page in turn. */
  async *pages<Node>(load: (after: string | null) => Promise<Connection<Node>>): AsyncGenerator<Node[]> {
    for (let after: string | null = null; ;) {
      const { nodes, pageInfo }: Connection<Node> = await load(after);
      yield nodes;
      if (!pageInfo.hasNextPage) return;
      if (!pageInfo.endCursor || pageInfo.endCursor === after)
        throw this.http.error('unreachable', 'Linear announced another page, but gave no cursor for it.');
      after = pageInfo.endCursor;
    }
  }

  async all<Node>(load: (after: string | null) => Promise<Connection<Node>>): Promise<Node[]> {
    const all: Node[] = [];
    for await (const nodes of this.pages(load)) all.push(...nodes);
    return all;
  }

  #errorFor(reply: Reply): ServiceError {
    const { http } = this;
    const words = http.scrub(explain(reply) ?? 'no reason given').slice(0, 300);
    if (hasProblem(reply, /authentication/i))
      return http.error('unauthorized', `Linear did not accept the token (${words}).`);
    if (hasProblem(reply, /forbidden/i))
      return http.error('forbidden', `The token lacks a permission in Linear (${words}).`);
    if (hasProblem(reply, /usage.limit|feature.not.accessible/i))
      return http.error('refused', `The workspace's Linear plan does not allow this (${words}).`);
    if (/entity not found/i.test(words)) return http.error('not-found', `Linear does not have it (${words}).`);
    if (hasProblem(reply, /input|user.error/i)) return http.error('refused', `Linear refused it (${words}).`);
    return http.error('unreachable', `Linear failed (${words}).`);
  }
}

function problemsOf({ body }: Reply): Problem[] {
  const errors = (body as { errors?: unknown } | null | undefined)?.errors;
  return Array.isArray(errors) ? (errors as Problem[]) : [];
}

function hasProblem(reply: Reply, kind: RegExp): boolean {
  return problemsOf(reply).some(({ extensions }) => kind.test(`${extensions?.code} ${extensions?.type}`));
}

function explain(reply: Reply): string | undefined {
  const texts = problemsOf(reply).flatMap((problem) => [problem.message, problem.extensions?.userPresentableMessage]);
  return [...new Set(texts.filter(Boolean))].join('; ') || undefined;
}

/** There are two budgets, and the wait is for the one that is used up. Their reset times are in milliseconds. */
function rateLimit(reply: Reply): number | undefined {
  if (!hasProblem(reply, /ratelimited/i)) return undefined;
  const header = (name: string): number => Number(reply.headers.get(`x-ratelimit-${name}`) ?? Number.NaN);
  // A query is turned away while some points are left, if they are fewer than it costs.
  const budget = header('requests-remaining') > 0 ? 'complexity' : 'requests';
  return header(`${budget}-reset`) - Date.now();
}
