// What each tool reads. Its hook has no matcher, so it runs on every start: new, resumed, cleared or compacted.
import type { JsonObject } from '../../../merge/types.js';
import type { AgentTool } from '../../model/agent-tools.js';
import { managedBlock, managedFile } from './markdown.js';
import { serverInJson } from './mcp-json.js';
import { serverInToml } from './mcp-toml.js';
import { type HookFormat, sessionHook } from './session-hook.js';
import { BLOCK_TEXT, COMMAND_TEXT, CURSOR_RULE_TEXT, SKILL_TEXT } from './texts.js';
import type { ManagedPart } from './types.js';

const SECONDS = 15;

const CLAUDE_HOOKS: HookFormat = { file: '.claude/settings.json', event: 'SessionStart', entry: group(SECONDS) };
const CODEX_HOOKS: HookFormat = {
  file: '.codex/hooks.json',
  event: 'SessionStart',
  entry: group(SECONDS),
  windowsKey: 'commandWindows',
};
// Gemini CLI counts in milliseconds.
const GEMINI_HOOKS: HookFormat = { file: '.gemini/settings.json', event: 'SessionStart', entry: group(SECONDS * 1000) };
const CURSOR_HOOKS: HookFormat = {
  file: '.cursor/hooks.json',
  event: 'sessionStart',
  entry: (command) => ({ command, timeout: SECONDS }),
  version: 1,
};

export const TOOL_PARTS: Record<AgentTool, ManagedPart[]> = {
  agents: [managedBlock('AGENTS.md', 'agents', BLOCK_TEXT)],
  claude: [managedBlock('CLAUDE.md', 'claude', BLOCK_TEXT), primeHook(CLAUDE_HOOKS, 'claude')],
  codex: [managedBlock('AGENTS.md', 'codex', BLOCK_TEXT), primeHook(CODEX_HOOKS, 'codex')],
  cursor: [managedFile('.cursor/rules/specledger-sync.mdc', CURSOR_RULE_TEXT), primeHook(CURSOR_HOOKS, 'cursor')],
  gemini: [managedBlock('GEMINI.md', 'gemini', BLOCK_TEXT), primeHook(GEMINI_HOOKS, 'gemini')],
};

export const MCP_PARTS: Record<AgentTool, ManagedPart[]> = {
  agents: [serverInJson('.mcp.json')],
  claude: [serverInJson('.mcp.json')],
  codex: [serverInToml('.codex/config.toml')],
  cursor: [serverInJson('.cursor/mcp.json')],
  gemini: [serverInJson(GEMINI_HOOKS.file)],
};

export const MEMORY_PARTS: ManagedPart[] = [
  sessionHook(CLAUDE_HOOKS, 'memory context'),
  managedFile('.claude/commands/specledger.memory.md', COMMAND_TEXT),
  managedFile('.claude/skills/sl-memory/SKILL.md', SKILL_TEXT),
];

function primeHook(format: HookFormat, tool: AgentTool): ManagedPart {
  return sessionHook(format, 'prime', ['--hook', tool]);
}

function group(timeout: number): (command: string) => JsonObject {
  return (command) => ({ hooks: [{ type: 'command', command, timeout }] });
}
