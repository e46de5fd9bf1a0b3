// Checks against GitHub's OpenAPI description, which is not in the project. It does nothing unless its folder is named.
// It then needs the package ajv, which may be in a folder that NODE_PATH names.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type FakeReply, type FakeRequest, SCHEMAS } from '../support/fake-tracker.js';

/** Ajv refuses `nullable` without a type, which the description has. */
function withoutNullable(_key, node) {
  if (node?.nullable !== true) return node;
  const { nullable: _, ...rest } = node;
  return { anyOf: [{ type: 'null' }, rest] };
}

const api = SCHEMAS && JSON.parse(readFileSync(join(SCHEMAS, 'github-issues.openapi.json'), 'utf8'), withoutNullable);
const ajv =
  api && new (createRequire(import.meta.url)('ajv'))({ strict: false, validateFormats: false, validateSchema: false });
ajv?.addSchema({ components: api.components }, 'api');
const validators = new Map();

const resolved = (node) =>
  node?.$ref
    ? node.$ref
        .split('/')
        .slice(1)
        .reduce((parent, key) => parent[key], api)
    : node;

function check(what: string, schema: unknown, value: unknown): void {
  if (!validators.has(schema))
    validators.set(schema, ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/'))));
  const validate = validators.get(schema);
  if (!validate(JSON.parse(JSON.stringify(value))))
    throw new Error(`${what} breaks the schema: ${ajv.errorsText(validate.errors)}`);
}

export function checkExchange({ method, url, body }: FakeRequest, reply: FakeReply): void {
  if (!api) return;
  const pathname = url.pathname.replace(/^\/repositories\/\d+/, '/repos/owner/repo');
  const name = `${method} ${pathname}`;
  const path = Object.keys(api.paths).find((known) =>
    new RegExp(`^${known.replace(/\{\w+\}/g, '[^/]+')}$`).test(pathname),
  );
  const operation = api.paths[path ?? '']?.[method.toLowerCase()];
  if (!operation) throw new Error(`The schema has no ${name}`);
  for (const [key, value] of url.searchParams) {
    const parameter = operation.parameters.map(resolved).find((known) => known.name === key);
    if (!parameter) throw new Error(`${name} takes no ${key}`);
    check(`${key} of ${name}`, parameter.schema, parameter.schema.type === 'integer' ? Number(value) : value);
  }
  if (body !== undefined) check(name, operation.requestBody.content['application/json'].schema, body);
  const response = resolved(operation.responses[reply.status]);
  // A wrong token can meet any route, and the description lists that for few.
  if (!response && reply.status !== 401) throw new Error(`${name} never answers ${reply.status}`);
  const schema = response?.content?.['application/json']?.schema;
  if (schema) check(`The reply to ${name}`, schema, reply.body);
}
