import type { JsonObject } from '../../../merge/types.js';
import { LONG_PROGRAM_NAME } from '../../text/program-name.js';
import { append, holdsOnly, type JsonNode, memberOf, parseObject, removeNode, replaceValue } from './json-edit.js';
import { unreadable } from './text-file.js';
import type { ManagedPart } from './types.js';

/** How a tool wants its hooks: in `file`, as a list under `hooks` and then `event`. */
export interface HookFormat {
  file: string;
  event: string;
  entry: (command: string) => JsonObject;
  /** The key, beside `command`, of what the tool runs on Windows. */
  windowsKey?: string;
  /** For a file that must name the version of its format. */
  version?: number;
}

const IF_INSTALLED = `if command -v ${LONG_PROGRAM_NAME} >/dev/null 2>&1; then ${LONG_PROGRAM_NAME}`;
// Both PowerShell and cmd can run this. It also keeps PowerShell from picking npm's .ps1 file, which a policy may forbid.
const THROUGH_CMD = `cmd /d /c "${LONG_PROGRAM_NAME}`;
const SERVER_KEY = new RegExp(String.raw`"${LONG_PROGRAM_NAME}"\s*:`);

/** Version 0.1.0 wrote this ending. It failed without the program, or ran any other `sl`. */
const FAULTY_ENDING = '; else sl memory context; fi';

/** A hook that runs a command of ours when a session starts. It is silent for a teammate who lacks that command. */
export function sessionHook(format: HookFormat, verb: string, flags: readonly string[] = []): ManagedPart {
  const { file, event, version, windowsKey } = format;
  const start = `${IF_INSTALLED} ${verb}`;
  const command = `${[start, ...flags].join(' ')} 2>/dev/null || true; fi`;
  const windowsStart = `${THROUGH_CMD} ${verb}`;
  const windowsCommand = `${[windowsStart, ...flags].join(' ')} 2>nul & exit 0"`;
  const findOurs = (list: JsonNode | undefined): JsonNode | undefined =>
    commandsIn(list).find((node) => node.text?.startsWith(start) || node.text?.startsWith(windowsStart));

  function add(given: string): string {
    const text = given.trim() === '' ? '{}\n' : given;
    const { root, hooks, list } = parseHooks(format, text);
    const ours = findOurs(list);
    if (ours) return renew(text, ours);
    if (version !== undefined && !memberOf(root, 'version')) return add(append(text, root, version, 'version'));
    const entry = format.entry(command);
    if (list) return add(append(text, list, entry));
    return add(hooks ? append(text, hooks, [entry], event) : append(text, root, { [event]: [entry] }, 'hooks'));
  }

  /** Flags that the user has added to the hook stay. */
  function renew(text: string, ours: JsonNode): string {
    if (ours.text?.endsWith(FAULTY_ENDING)) return replaceValue(text, ours, command);
    if (windowsKey === undefined || !ours.parent || memberOf(ours.parent, windowsKey)) return text;
    return append(text, ours.parent, windowsCommand, windowsKey);
  }

  function remove(text: string): string {
    const hook = text.trim() === '' ? undefined : findOurs(parseHooks(format, text).list)?.parent;
    return hook ? remove(removeNode(text, withEmptiedParents(text, hook))) : text;
  }

  return {
    file,
    add,
    remove,
    isManaged: isManagedJson,
    isBlank: (text) => ['', '{}', `{"version":${version}}`].includes(text.replace(/\s/g, '')),
  };
}

/** Gemini CLI keeps hooks and MCP servers in one file, which is ours in part until both are gone. */
export function isManagedJson(text: string): boolean {
  return (
    text.includes(IF_INSTALLED) || text.includes(JSON.stringify(THROUGH_CMD).slice(0, -1)) || SERVER_KEY.test(text)
  );
}

function parseHooks({ file, event }: HookFormat, text: string): { root: JsonNode; hooks?: JsonNode; list?: JsonNode } {
  const root = parseObject(file, text);
  const hooks = memberOf(root, 'hooks');
  const list = memberOf(hooks, event);
  if ((hooks && hooks.kind !== 'object') || (list && list.kind !== 'array'))
    throw unreadable(file, `"hooks" must be an object, and its "${event}" a list`);
  return { root, hooks, list };
}

/** An entry is a hook, or a group with `hooks` of its own. */
function commandsIn(list: JsonNode | undefined): JsonNode[] {
  return (list?.children ?? [])
    .flatMap((entry) => memberOf(entry, 'hooks')?.children ?? entry)
    .flatMap((hook) => memberOf(hook, 'command') ?? []);
}

/** The largest node that exists only for this one. A group goes with its last hook, even if it has a matcher. */
function withEmptiedParents(text: string, node: JsonNode): JsonNode {
  const { parent } = node;
  if (!parent?.parent) return node;
  const isHooksOfGroup = node.key === 'hooks' && parent.parent.kind === 'array';
  return isHooksOfGroup || holdsOnly(text, parent, node) ? withEmptiedParents(text, parent) : node;
}
