// The only file that uses the MCP library. The build makes it a chunk of its own, so it imports nothing else of ours.
import { type Implementation, McpServer, type Tool } from '@modelcontextprotocol/server';
import { serveStdio, StdioServerTransport } from '@modelcontextprotocol/server/stdio';

export type ToolListing = Tool;

export interface ToolAnswer {
  text: string;
  isError: boolean;
}

export interface Service {
  identity: Implementation;
  instructions: string;
  tools: ToolListing[];
  call: (name: string, input: unknown, signal: AbortSignal) => Promise<ToolAnswer>;
  /** Gets what can't be answered, such as a line that is no request. */
  onError: (error: Error) => void;
}

/** Serves on standard input and output, until the input closes or one of its lines is over the limit. */
export function serve(service: Service, maxLineBytes: number): Promise<'closed' | 'line-too-long'> {
  const transport = new StdioServerTransport(process.stdin, process.stdout, { maxBufferSize: maxLineBytes });
  return new Promise((resolve) => {
    const onerror = (error: Error): void => {
      // The library's error has no code. It stops reading then, but leaves the pipe open.
      if (error.message.includes('exceeded maximum size')) {
        resolve('line-too-long');
        process.stdin.destroy();
      } else service.onError(error);
    };
    process.once('beforeExit', () => resolve('closed'));
    serveStdio(() => serverFor(service), { transport, onerror });
  });
}

// `registerTool` would check the arguments itself, and its errors have no hint.
function serverFor({ identity, instructions, tools, call }: Service): McpServer {
  const mcp = new McpServer(identity, { instructions });
  mcp.server.registerCapabilities({ tools: {} });
  mcp.server.setRequestHandler('tools/list', () => ({ tools }));
  mcp.server.setRequestHandler('tools/call', async ({ params }, { mcpReq }) => {
    const { text, isError } = await call(params.name, params.arguments, mcpReq.signal);
    return { content: [{ type: 'text', text }], isError };
  });
  return mcp;
}
