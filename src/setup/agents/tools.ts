// What each tool reads. Its hook has no matcher, so it runs on every start: new, resumed, cleared or compacted.
import type { JsonObject } from '../../../merge/types.js';
import type { AgentTool } from '../../model/agent-tools.js';
import { EMPTY_SAFE_VARIABLES, IDENTITY_VARIABLES } from '../../config/server-environment.js';
import { LONG_PROGRAM_NAME } from '../../text/program-name.js';
import { FILES } from './files.js';
import { managedFile } from './markdown.js';
import { holdsServers, type ServerFormat, serverInJson } from './mcp-json.js';
import { serverInToml } from './mcp-toml.js';
import { type HookFormat, isManagedJson, sessionHook } from './session-hook.js';
import { memberOf } from './settings-json.js';
import { COMMAND_TEXT, CURSOR_RULE_TEXT, SKILL_TEXT } from './texts.js';
import type { Checkout, ManagedPart } from './types.js';

const SECONDS = 15;

const CLAUDE_HOOKS: HookFormat = { file: FILES.claudeSettings, event: 'SessionStart', entry: group(SECONDS) };
const CODEX_HOOKS: HookFormat = {
  file: FILES.codexHooks,
  event: 'SessionStart',
  entry: group(SECONDS),
  windowsKey: 'commandWindows',
};
// Gemini CLI counts in milliseconds.
const GEMINI_HOOKS: HookFormat = { file: FILES.geminiSettings, event: 'SessionStart', entry: group(SECONDS * 1000) };
const CURSOR_HOOKS: HookFormat = {
  file: FILES.cursorHooks,
  event: 'sessionStart',
  entry: (command) => ({ command, timeout: SECONDS }),
  version: 1,
};
const COPILOT_HOOKS: HookFormat = {
  file: FILES.copilotHooks,
  event: 'sessionStart',
  entry: (bash) => ({ type: 'command', bash, timeoutSec: SECONDS }),
  commandKey: 'bash',
  windowsKey: 'powershell',
  version: 1,
};

/** All but the block of instructions, whose place instructions.ts chooses. */
export const TOOL_PARTS: Record<AgentTool, ManagedPart[]> = {
  agents: [],
  claude: [primeHook(CLAUDE_HOOKS, 'claude')],
  codex: [primeHook(CODEX_HOOKS, 'codex')],
  copilot: [primeHook(COPILOT_HOOKS, 'copilot')],
  cursor: [managedFile(FILES.cursorRule, CURSOR_RULE_TEXT), primeHook(CURSOR_HOOKS, 'cursor')],
  gemini: [primeHook(GEMINI_HOOKS, 'gemini')],
  // It has plugins in place of hooks, and those of its version 1 don't run in version 2.
  opencode: [],
};

const COMMAND = { command: LONG_PROGRAM_NAME, args: ['mcp'] };

// Claude Code, Copilot and opencode hand their own environment to a server.
const SHARED_SERVERS: ServerFormat = { file: FILES.servers, key: 'mcpServers', entry: COMMAND };
const COPILOT_SERVERS: ServerFormat = {
  ...SHARED_SERVERS,
  // It also takes a file of servers with no key around them, and would lose those to a new `mcpServers`.
  otherPlace: (root) => (!memberOf(root, 'mcpServers') && holdsServers(root) ? root : undefined),
};
const VSCODE_SERVERS: ServerFormat = {
  file: FILES.vscodeServers,
  key: 'servers',
  entry: { type: 'stdio', ...COMMAND },
  allowsTrailingCommas: true,
};
const CURSOR_SERVERS: ServerFormat = {
  ...SHARED_SERVERS,
  file: FILES.cursorServers,
  env: Object.fromEntries(IDENTITY_VARIABLES.map((name) => [name, `\${env:${name}}`])),
};
// Gemini CLI withholds names with AUTH, TOKEN or CERT and URLs with a password, and in GitHub Actions nearly all.
const GEMINI_SERVERS: ServerFormat = {
  ...SHARED_SERVERS,
  file: FILES.geminiSettings,
  env: Object.fromEntries(EMPTY_SAFE_VARIABLES.map((name) => [name, `$${name}`])),
};
const OPENCODE_SERVERS: ServerFormat = {
  file: FILES.opencodeJson,
  key: 'mcp',
  entry: { type: 'local', command: [LONG_PROGRAM_NAME, 'mcp'] },
  // opencode would add it, and so change a committed file.
  blank: { $schema: 'https://opencode.ai/config.json' },
  allowsTrailingCommas: true,
  // Version 2 reads both forms, and version 1 can't read this one.
  otherPlace(root) {
    const servers = memberOf(memberOf(root, 'mcp'), 'servers');
    return memberOf(servers, 'type')?.type === 'string' ? undefined : servers;
  },
};
const OPENCODE_FILES = [FILES.opencodeJsonc, FILES.opencodeJson, FILES.opencodeFolderJsonc, FILES.opencodeFolderJson];

export const MCP_PARTS: Record<AgentTool, (checkout: Checkout) => ManagedPart[]> = {
  agents: () => [serverInJson(SHARED_SERVERS)],
  claude: () => [serverInJson(SHARED_SERVERS)],
  codex: () => [serverInToml(FILES.codexServers)],
  copilot: () => [serverInJson(COPILOT_SERVERS), serverInJson(VSCODE_SERVERS)],
  cursor: () => [serverInJson(CURSOR_SERVERS)],
  gemini: () => [serverInJson(GEMINI_SERVERS)],
  opencode(checkout) {
    const present = OPENCODE_FILES.filter((file) => checkout.read(file) !== undefined);
    const file = present.find((name) => isManagedJson(checkout.read(name) ?? '')) ?? present[0] ?? FILES.opencodeJson;
    return [serverInJson({ ...OPENCODE_SERVERS, file })];
  },
};

export const MEMORY_PARTS: ManagedPart[] = [
  sessionHook(CLAUDE_HOOKS, 'memory context'),
  managedFile(FILES.memoryCommand, COMMAND_TEXT),
  managedFile(FILES.memorySkill, SKILL_TEXT),
];

function primeHook(format: HookFormat, tool: AgentTool): ManagedPart {
  return sessionHook(format, 'prime', ['--hook', tool]);
}

function group(timeout: number): (command: string) => JsonObject {
  return (command) => ({ hooks: [{ type: 'command', command, timeout }] });
}
