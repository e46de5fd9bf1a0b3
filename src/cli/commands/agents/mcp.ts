import { limitError, LINE_TOO_LONG, MAX_LINE_BYTES } from '../../../../merge/codec/limits.js';
import { isTerminal } from '../../../../sync/disk/terminal.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';

export default defineCommand({
  summary: 'Serve the tracker to an agent over MCP',
  details:
    'It speaks the Model Context Protocol on standard input and output, until the input closes. `sl setup TOOL --mcp` has a coding agent start it.',
  examples: ['sl mcp', 'sl mcp --actor agent-1'],
  async run(cli) {
    const { serviceFor } = await import('../../../mcp/service.js');
    const { serve } = await import('../../../mcp/protocol.js');
    if (isTerminal(0)) cli.tell(named('Waiting for an MCP client; Ctrl-D stops. See `sl setup TOOL --mcp`.'));
    const service = serviceFor(cli.caller, ({ message }) => cli.notify({ level: 'warning', message }));
    if ((await serve(service, MAX_LINE_BYTES)) === 'line-too-long') throw limitError('standard input', LINE_TOO_LONG);
    return undefined;
  },
});
