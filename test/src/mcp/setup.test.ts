import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { serverInJson } from '../../../src/setup/agents/mcp-json.js';
import { serverInToml } from '../../../src/setup/agents/mcp-toml.js';
import { solo } from '../../support/sandbox.js';

const OURS = { 'specledger-sync': { command: 'specledger-sync', args: ['mcp'] } };
const TABLE = '[mcp_servers.specledger-sync]\ncommand = "npx"\n';
const json = serverInJson('mcp.json');
const toml = serverInToml('config.toml');

test("the server is registered in each tool's file, and taken out again", () => {
  const place = solo([]);
  const before = place.git('status --porcelain');
  expect(place.sl('setup claude --mcp --check', { exit: 1 }).stdout).toContain('setup claude --mcp`');
  const files = { claude: '.mcp.json', cursor: '.cursor/mcp.json', codex: '.codex/config.toml' };
  for (const [tool, file] of Object.entries(files)) {
    expect(place.json(`setup ${tool} --mcp`)).toEqual([{ file, action: 'written' }]);
    const text = place.read(file);
    expect(tool === 'codex' ? parse(text).mcp_servers : JSON.parse(text).mcpServers).toEqual(OURS);
    place.sl(`setup ${tool} --mcp --check`);
    place.sl(`setup ${tool} --mcp --remove`);
  }
  expect(place.git('status --porcelain')).toBe(before);
});

test("Gemini's hook and server share a file, and leave it one by one", () => {
  const place = solo([]);
  place.write('.gemini/settings.json', '{ }');
  for (const flags of ['', ' --mcp', ' --remove']) place.sl(`setup gemini${flags}`);
  expect(JSON.parse(place.read('.gemini/settings.json'))).toEqual({ mcpServers: OURS });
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
  [toml, '# mine\r\nbig = 9007199254740993\r\n\r\n[mcp_servers.other]\r\ncommand = "x"\r\n'],
  [toml, 'grid = [\n  [1],\n]\n'],
])('adding is repeatable and reversible: %#', (part, text) => {
  const added = part.add(text);
  expect([part.isManaged(added), part.add(added), part.remove(added)]).toEqual([true, added, text]);
});

test("an edited entry stays, and goes with its sub-tables but not the next table's comment", () => {
  const text = `a = 1\n\n${TABLE}\n[mcp_servers.specledger-sync.env]\nSL_ACTOR = "x"\n\n# Next\n[next]\n`;
  expect(toml.add(text)).toBe(text);
  expect(toml.remove(text)).toBe('a = 1\n\n# Next\n[next]\n');
});

test('a file that cannot be edited safely is refused', () => {
  expect(() => json.add('{"mcpServers": []}')).toThrow('must be an object');
  expect(() => toml.add('a = 1\nb =')).toThrow('config.toml:2');
  expect(() => toml.add('mcp_servers = {}')).toThrow('a table of its own');
  expect(() => toml.remove('[mcp_servers]\nspecledger-sync = { command = "x" }')).toThrow('a table of its own');
});
