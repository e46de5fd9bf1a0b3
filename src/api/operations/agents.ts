import { operation, standalone } from '../operation.js';

export const AGENTS_OPERATIONS = {
  'agents.prime': standalone({
    summary: 'Give what an agent needs at the start of a session, as Markdown',
    writes: false,
    input: (is) => ({ budget: is.optionalCount }),
    run: async (scope, { budget }) =>
      (await import('../../setup/agents/session-start.js')).primeIfPossible(scope, budget),
  }),
  'agents.setup': operation({
    summary: "Install, check or remove a tool's instructions and session hook, or its MCP server",
    writes: 'files',
    input: (is) => ({ tool: is.text, mcp: is.optionalFlag, check: is.optionalFlag, remove: is.optionalFlag }),
    run: async (project, { tool, ...options }) =>
      (await import('../../setup/agents/setup.js')).setUpTool(project, tool, options),
  }),
};
