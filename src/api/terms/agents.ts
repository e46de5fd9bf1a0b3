export { AGENT_TOOLS, type AgentTool } from '../../model/agent-tools.js';
export type { SetupStep } from '../../setup/agents/types.js';
