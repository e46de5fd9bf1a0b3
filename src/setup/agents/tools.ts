// What each tool reads. Its hook has no matcher, so it runs on every start: new, resumed, cleared or compacted.
import type { JsonObject } from '../../../merge/types.js';
import type { AgentTool } from '../../model/agent-tools.js';
import { FILES } from './files.js';
import { managedBlock, managedFile } from './markdown.js';
import { serverInJson } from './mcp-json.js';
import { serverInToml } from './mcp-toml.js';
import { type HookFormat, sessionHook } from './session-hook.js';
import { BLOCK_TEXT, COMMAND_TEXT, CURSOR_RULE_TEXT, SKILL_TEXT } from './texts.js';
import type { ManagedPart } from './types.js';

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

export const TOOL_PARTS: Record<AgentTool, ManagedPart[]> = {
  agents: [managedBlock(FILES.agents, 'agents', BLOCK_TEXT)],
  claude: [managedBlock(FILES.claude, 'claude', BLOCK_TEXT), primeHook(CLAUDE_HOOKS, 'claude')],
  codex: [managedBlock(FILES.agents, 'codex', BLOCK_TEXT), primeHook(CODEX_HOOKS, 'codex')],
  cursor: [managedFile(FILES.cursorRule, CURSOR_RULE_TEXT), primeHook(CURSOR_HOOKS, 'cursor')],
  gemini: [managedBlock(FILES.gemini, 'gemini', BLOCK_TEXT), primeHook(GEMINI_HOOKS, 'gemini')],
};

export const MCP_PARTS: Record<AgentTool, ManagedPart[]> = {
  agents: [serverInJson(FILES.servers)],
  claude: [serverInJson(FILES.servers)],
  codex: [serverInToml(FILES.codexServers)],
  cursor: [serverInJson(FILES.cursorServers)],
  gemini: [serverInJson(FILES.geminiSettings)],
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
