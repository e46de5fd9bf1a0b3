import { limitError, LINE_TOO_LONG, MAX_LINE_BYTES } from '../../../../merge/codec/limits.js';
import { isTerminal } from '../../../../sync/disk/terminal.js';
import { placeholdersIn } from '../../../config/server-environment.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';

export default defineCommand({
  summary: 'Serve the tracker to an agent over MCP',
  details:
    'It speaks the Model Context Protocol on standard input and output, until the input closes. `sl setup TOOL --mcp` has a coding agent start it. Outside a project, it uses the folder that the client has open.',
  examples: ['sl mcp', 'sl -C ~/shop mcp --actor agent-1'],
  async run(cli) {
    for (const name of placeholdersIn(process.env)) delete process.env[name];
    const { serviceFor } = await import('../../../mcp/service.js');
    const { serve } = await import('../../../mcp/protocol.js');
    if (isTerminal(0)) cli.tell(named('Waiting for an MCP client; Ctrl-D stops. See `sl setup TOOL --mcp`.'));
    const service = serviceFor(cli.caller, cli.isFolderNamed, ({ message }) =>
      cli.notify({ level: 'warning', message }),
    );
    if ((await serve(service, MAX_LINE_BYTES)) === 'line-too-long') throw limitError('standard input', LINE_TOO_LONG);
    return undefined;
  },
});
