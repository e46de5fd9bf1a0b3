// Edits JSON in place, so that comments, layout and the spelling of numbers stay as they are.
import { messageOf } from '../../../merge/error.js';
import type { Json } from '../../../merge/types.js';
import { lineOfSyntaxError } from '../../text/records-input.js';
import { lineEndOf, unreadable } from './text-file.js';

/** A value and its place in the text. A member of an object starts at its key. */
export interface JsonNode {
  kind: 'object' | 'array' | 'plain';
  key: string | undefined;
  /** Only for a string. */
  text: string | undefined;
  start: number;
  valueStart: number;
  end: number;
  parent: JsonNode | undefined;
  children: JsonNode[];
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const STRING_OR_COMMENT = new RegExp(String.raw`${STRING}|//.*|/\*[^]*?\*/`, 'g');
const TOKEN = new RegExp(String.raw`(?:(${STRING})\s*:\s*)?(${STRING}|[{}[\]]|[^\s,{}[\]]+)`, 'g');

export function parseObject(file: string, text: string): JsonNode {
  const code = withoutComments(text);
  try {
    JSON.parse(code);
  } catch (error) {
    throw unreadable(file + lineOfSyntaxError(code, error), `not valid JSON (${messageOf(error)})`);
  }
  let root: JsonNode | undefined;
  let parent: JsonNode | undefined;
  for (const { 0: whole, 1: key, 2: value = '', index: start } of code.matchAll(TOKEN)) {
    const end = start + whole.length;
    if (parent && (value === '}' || value === ']')) {
      parent.end = end;
      parent = parent.parent;
      continue;
    }
    const kind = value === '{' ? 'object' : value === '[' ? 'array' : 'plain';
    const place = { start, valueStart: end - value.length, end };
    const node: JsonNode = { kind, key: stringIn(key), text: stringIn(value), ...place, parent, children: [] };
    parent?.children.push(node);
    root ??= node;
    if (kind !== 'plain') parent = node;
  }
  if (root?.kind !== 'object') throw unreadable(file, 'not a JSON object');
  return root;
}

/** Of two equal keys the last counts, as in `JSON.parse`. */
export function memberOf(node: JsonNode | undefined, key: string): JsonNode | undefined {
  return node?.children.findLast((child) => child.key === key);
}

/** Adds a last item to a list, or with `key` a last member to an object, laid out like its neighbours. */
export function append(text: string, container: JsonNode, value: Json, key?: string): string {
  const last = container.children.at(-1);
  const closer = container.end - 1;
  const at = startOfSpaceBefore(text, closer);
  const label = key === undefined ? '' : `${JSON.stringify(key)}: `;
  const head = last ? `${text.slice(0, last.end)},${text.slice(last.end, at)}` : text.slice(0, at);
  const isOneLine = !/[\r\n]/.test(text.slice(container.valueStart, closer));
  if (last && isOneLine) return `${head} ${label}${JSON.stringify(value)}${text.slice(at)}`;

  const lineEnd = lineEndOf(text);
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const outer = indentAt(text, container.start);
  const newLine = lineEnd + (last ? indentAt(text, last.start) : outer + step);
  const item = label + JSON.stringify(value, null, step).replaceAll('\n', newLine);
  return head + newLine + item + (last ? text.slice(at) : lineEnd + outer + text.slice(closer));
}

export function replaceValue(text: string, node: JsonNode, value: Json): string {
  return text.slice(0, node.valueStart) + JSON.stringify(value) + text.slice(node.end);
}

/** Takes a node out with its comma. Comments around it stay. */
export function removeNode(text: string, node: JsonNode): string {
  const { parent } = node;
  if (!parent) return text;
  if (holdsOnly(text, parent, node)) return text.slice(0, parent.valueStart + 1) + text.slice(parent.end - 1);
  const code = withoutComments(text);
  const space = startOfSpaceBefore(text, node.start);
  // The line break after a `//` comment must stay, or the comment would swallow what follows the node.
  const followsComment = code[space - 1] !== text[space - 1];
  const endsLine = /^,?[ \t]*[\r\n]/.test(text.slice(node.end));
  const before = text.slice(0, followsComment && !endsLine ? node.start : space);
  if (parent.children.length === 1) return before + text.slice(node.end);
  if (parent.children.at(-1) === node) {
    const comma = code.lastIndexOf(',', node.start);
    return before.slice(0, comma) + before.slice(comma + 1) + text.slice(node.end);
  }
  const comma = code.indexOf(',', node.end);
  return before + text.slice(node.end, comma) + text.slice(comma + 1);
}

/** Whether a container has nothing else in it, not even a comment. */
export function holdsOnly(text: string, container: JsonNode, node: JsonNode): boolean {
  const around = text.slice(container.valueStart + 1, node.start) + text.slice(node.end, container.end - 1);
  return around.trim() === '';
}

/** Comments become spaces, so that every position stays. */
function withoutComments(text: string): string {
  return text.replace(STRING_OR_COMMENT, (found) => (found.startsWith('"') ? found : found.replace(/./g, ' ')));
}

function stringIn(token: string | undefined): string | undefined {
  return token?.startsWith('"') ? (JSON.parse(token) as string) : undefined;
}

function startOfSpaceBefore(text: string, position: number): number {
  let start = position;
  while (/[ \t\r\n]/.test(text.charAt(start - 1))) start--;
  return start;
}

function indentAt(text: string, position: number): string {
  const lineStart = Math.max(text.lastIndexOf('\n', position), text.lastIndexOf('\r', position)) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, position))?.[0] ?? '';
}
