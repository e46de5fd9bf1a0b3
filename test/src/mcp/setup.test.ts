import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { parse as parseJson } from 'jsonc-parser';
import { placeholdersIn, SERVER_VARIABLES } from '../../../src/config/server-environment.js';
import { MCP_PARTS } from '../../../src/setup/agents/tools.js';
import { solo } from '../../support/sandbox.js';

const OURS = { 'specledger-sync': { command: 'specledger-sync', args: ['mcp'] } };
const TABLE = '[mcp_servers.specledger-sync]\ncommand = "npx"\n';
const partsOf = (tool, files = {}) => MCP_PARTS[tool]({ read: (file) => files[file], identify: (file) => file });
const [json, toml, gemini, cursor, opencode, copilot, vscode] = [
  'claude',
  'codex',
  'gemini',
  'cursor',
  'opencode',
  'copilot',
].flatMap((tool) => partsOf(tool));
const LOCAL = { 'specledger-sync': { type: 'local', command: ['specledger-sync', 'mcp'] } };
const codexEntry = (text) => parse(text).mcp_servers['specledger-sync'];

test("the server is registered in each tool's file, and taken out again", () => {
  const place = solo([]);
  const before = place.git('status --porcelain');
  expect(place.sl('setup claude --mcp --check', { exit: 1 }).stdout).toContain('setup claude --mcp`');
  const files = {
    claude: { '.mcp.json': { mcpServers: OURS } },
    codex: { '.codex/config.toml': { mcp_servers: OURS } },
    copilot: { '.mcp.json': { mcpServers: OURS }, '.vscode/mcp.json': { servers: OURS } },
    cursor: { '.cursor/mcp.json': { mcpServers: OURS } },
    opencode: { 'opencode.json': { mcp: LOCAL } },
  };
  for (const [tool, contents] of Object.entries(files)) {
    expect(place.sl(`setup ${tool} --mcp`).stdout).toContain('trust');
    for (const [file, content] of Object.entries(contents))
      expect((tool === 'codex' ? parse : JSON.parse)(place.read(file))).toMatchObject(content);
    place.sl(`setup ${tool} --mcp --check`);
    place.sl(`setup ${tool} --mcp --remove`);
  }
  expect(place.git('status --porcelain')).toBe(before);
});

test("Gemini's hook and server share a file, and leave it one by one", () => {
  const place = solo([]);
  place.write('.gemini/settings.json', '{ }');
  for (const flags of ['', ' --mcp', ' --remove']) place.sl(`setup gemini${flags}`);
  expect(JSON.parse(place.read('.gemini/settings.json'))).toEqual(JSON.parse(gemini.add('')));
  place.sl('setup gemini --mcp --remove');
  expect(place.read('.gemini/settings.json')).toBe('{ }');
});

test('instructions that a teammate wrote with the long name are up to date', () => {
  const place = solo([]);
  place.sl('setup agents');
  place.write('AGENTS.md', place.read('AGENTS.md').replaceAll('`sl ', '`specledger-sync '));
  expect(place.json('setup agents --check')).toEqual([{ file: 'AGENTS.md', action: 'unchanged' }]);
});

test.each([
  [json, '{\r\n\t// ours\r\n\t"mcpServers": {\r\n\t\t"other": { "command": "x" }\r\n\t}\r\n}\r\n'],
  [json, '{"theme": 1.0}'],
  [opencode, '{\n  "mcp": {\n    "other": { "type": "local", }, // why\n  },\n}\n'],
  [opencode, '{ "theme": "x", }'],
  [opencode, '{ "mcp": { "servers": {} } }'],
  [vscode, '{\n\t"inputs": [],\n}'],
  [copilot, '{ "other": { "command": "x" } }'],
  [gemini, '{"theme": "x"}'],
  [toml, '# mine\r\nbig = 9007199254740993\r\n\r\n[mcp_servers.other]\r\ncommand = "x"\r\n'],
  [toml, 'grid = [\n  [1],\n]\n'],
])('adding is repeatable and reversible: %#', (part, text) => {
  const added = part.add(text);
  expect([part.isManaged(added), part.add(added), part.remove(added)]).toEqual([true, added, text]);
});

test("an edited entry keeps its values, and goes with its sub-tables but not the next table's comment", () => {
  const text = `a = 1\n\n${TABLE}\n[mcp_servers.specledger-sync.env]\nSL_ACTOR = "x"\n\n# Next\n[next]\n`;
  expect(codexEntry(toml.add(text))).toEqual({ command: 'npx', env: { SL_ACTOR: 'x' }, env_vars: SERVER_VARIABLES });
  expect(toml.remove(toml.add(text))).toBe('a = 1\n\n# Next\n[next]\n');
});

test.each([
  ['', []],
  ['args = ["mcp"] # no line end', []],
  ['env_vars = []\n', []],
  ['env_vars = ["MINE", "SL_ACTOR"] # why\r\n', ['MINE']],
  ['env_vars = [ # why\n  { name = "SSH_AUTH_SOCK", source = "local" },\n  "MINE"\n]\n', ['MINE']],
])("Codex's entry with %j gains the variables that it lacks", (rest, own) => {
  const added = toml.add(TABLE + rest);
  const names = codexEntry(added).env_vars.map((item) => item.name ?? item);
  expect(names.toSorted()).toEqual([...SERVER_VARIABLES, ...own].toSorted());
  expect([toml.add(added), added.match(/#/g)]).toEqual([added, rest.match(/#/g)]);
});

test.each([
  [gemini, '$SSH_AUTH_SOCK'],
  [cursor, '${env:SSH_AUTH_SOCK}'],
])(
  "an entry in JSON gains references, keeps the user's values, and leaves the server none to trip on: %#",
  (part, reference) => {
    const entry = { command: 'npx', timeout: 9, env: { SL_ACTOR: 'robot', MINE: '' } };
    const added = JSON.parse(part.add(JSON.stringify({ mcpServers: { 'specledger-sync': entry } }))).mcpServers[
      'specledger-sync'
    ];
    expect(added).toMatchObject({ ...entry, env: { ...entry.env, SSH_AUTH_SOCK: reference } });
    expect(Object.keys(added.env).filter((name) => !placeholdersIn(added.env).includes(name))).toEqual([
      'SL_ACTOR',
      'MINE',
    ]);
  },
);

test('the entry goes where the other servers are', () => {
  const other = { command: 'x' };
  const added = (part, settings) => parseJson(part.add(JSON.stringify(settings)));
  expect(added(copilot, { other })).toEqual({ other, ...OURS });
  expect(added(opencode, { mcp: { servers: { other } } })).toEqual({ mcp: { servers: { other, ...LOCAL } } });
  expect(added(opencode, { mcp: { servers: { type: 'remote' } } })).toMatchObject({ mcp: LOCAL });
  expect(partsOf('opencode', { 'opencode.jsonc': '{}' })[0].file).toBe('opencode.jsonc');
  expect(partsOf('opencode', { 'opencode.jsonc': '{}', 'opencode.json': opencode.add('') })[0].file).toBe(
    'opencode.json',
  );
});

test('a file that cannot be edited safely is refused', () => {
  expect(() => json.add('{"mcpServers": []}')).toThrow('must be an object');
  expect(() => toml.add(`${TABLE}env_vars = 1`)).toThrow('must be a list');
  expect(() => toml.add('a = 1\nb =')).toThrow('config.toml:2');
  expect(() => toml.add('mcp_servers = {}')).toThrow('a table of its own');
  expect(() => toml.remove('[mcp_servers]\nspecledger-sync = { command = "x" }')).toThrow('a table of its own');
});
