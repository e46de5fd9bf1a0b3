/** Every file that a set-up writes to. `sl uninstall` names them, and needs none of their parsers. */
export const FILES = {
  agents: 'AGENTS.md',
  claude: 'CLAUDE.md',
  claudeSettings: '.claude/settings.json',
  codexHooks: '.codex/hooks.json',
  cursorRule: '.cursor/rules/specledger-sync.mdc',
  cursorHooks: '.cursor/hooks.json',
  gemini: 'GEMINI.md',
  geminiSettings: '.gemini/settings.json',
  servers: '.mcp.json',
  codexServers: '.codex/config.toml',
  cursorServers: '.cursor/mcp.json',
  memoryCommand: '.claude/commands/specledger.memory.md',
  memorySkill: '.claude/skills/sl-memory/SKILL.md',
};
