// Checks against Atlassian's own schemas, which are not in the project. It does nothing unless their folder is named.
// It then needs the packages ajv and ajv-draft-04, which may be in a folder that NODE_PATH names.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type FakeReply, type FakeRequest, SCHEMAS } from '../support/fake-tracker.js';

type Parsed = FakeRequest['body'];

const load = (name: string): Parsed => SCHEMAS && JSON.parse(readFileSync(join(SCHEMAS, name), 'utf8'));
const adf = load('adf-full.json');
const api = load('jira-issues.openapi.json');

const Ajv = SCHEMAS && createRequire(import.meta.url)('ajv-draft-04');
const ajv = Ajv && new Ajv({ strict: false, validateFormats: false, validateSchema: false });
const validators = new Map<unknown, Parsed>();

function check(what: string, root: Parsed, schema: unknown, value: unknown): void {
  const validate =
    validators.get(schema) ?? ajv.compile(root === schema ? root : { allOf: [schema], components: root.components });
  validators.set(schema, validate);
  const json = JSON.stringify(value ?? null);
  if (!validate(JSON.parse(json)))
    throw new Error(`${what} breaks the schema: ${ajv.errorsText(validate.errors.slice(-3))}\n${json}`);
}

export function checkDocument(document: unknown): void {
  if (adf) check('A document', adf, adf, document);
}

export function checkExchange({ method, url, body }: FakeRequest, reply: FakeReply): void {
  if (!api) return;
  const name = `${method} ${url.pathname}`;
  const path = api.paths[url.pathname]
    ? url.pathname
    : Object.keys(api.paths).find((known) => new RegExp(`^${known.replace(/\{\w+\}/g, '[^/]+')}$`).test(url.pathname));
  const operation = path && api.paths[path][method.toLowerCase()];
  if (!operation) throw new Error(`The schema has no ${name}`);
  for (const key of url.searchParams.keys())
    if (!operation.parameters.some((parameter: Parsed) => parameter.name === key))
      throw new Error(`${name} takes no ${key}`);
  if (body !== undefined) check(name, api, operation.requestBody.content['application/json'].schema, body);
  const response = operation.responses[reply.status];
  if (!response) throw new Error(`${name} never answers ${reply.status}`);
  const schema = response.content?.['application/json']?.schema;
  if (schema && reply.body !== undefined) check(`The reply to ${name}`, api, schema, reply.body);
}
