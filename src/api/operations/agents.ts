import { operation, standalone } from '../operation.js';

/** @internal */
export const AGENTS_OPERATIONS = {
  'agents.prime': standalone({
    writes: false,
    input: (is) => ({ budget: is.optionalCount }),
    run: async (scope, { budget }) => (await import('../../setup/agents/prime.js')).primeIfPossible(scope, budget),
  }),
  'agents.setup': operation({
    writes: 'files',
    input: (is) => ({ tool: is.text, mcp: is.optionalFlag, check: is.optionalFlag, remove: is.optionalFlag }),
    run: async (project, { tool, ...options }) =>
      (await import('../../setup/agents/setup.js')).setUpTool(project, tool, options),
  }),
};
