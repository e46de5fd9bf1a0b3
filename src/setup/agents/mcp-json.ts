import type { Node } from 'jsonc-parser';
import { LONG_PROGRAM_NAME } from '../../text/program-name.js';
import { isManagedJson } from './session-hook.js';
import { append, isAlone, memberOf, parseObject, removeNode } from './settings-json.js';
import { unreadable } from './text-file.js';
import type { ManagedPart } from './types.js';

const SERVERS = 'mcpServers';
const ENTRY = { command: LONG_PROGRAM_NAME, args: ['mcp'] };

/** Our MCP server in a JSON file. An entry of our name stays as it is, since the user may have added to it. */
export function serverInJson(file: string): ManagedPart {
  function add(given: string): string {
    const text = given.trim() === '' ? '{}\n' : given;
    const { root, servers, ours } = parseServers(file, text);
    if (ours) return text;
    if (servers) return append(text, servers, ENTRY, LONG_PROGRAM_NAME);
    return append(text, root, { [LONG_PROGRAM_NAME]: ENTRY }, SERVERS);
  }

  function remove(text: string): string {
    if (text.trim() === '') return text;
    const { servers, ours } = parseServers(file, text);
    if (!servers || !ours) return text;
    return remove(removeNode(text, isAlone(text, ours) ? servers : ours));
  }

  return {
    file,
    add,
    remove,
    isManaged: isManagedJson,
    isBlank: (text) => ['', '{}'].includes(text.replace(/\s/g, '')),
  };
}

function parseServers(file: string, text: string): { root: Node; servers?: Node; ours?: Node } {
  const root = parseObject(file, text);
  const servers = memberOf(root, SERVERS);
  if (servers && servers.type !== 'object') throw unreadable(file, `"${SERVERS}" must be an object`);
  return { root, servers, ours: memberOf(servers, LONG_PROGRAM_NAME) };
}
