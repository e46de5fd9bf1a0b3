// Edits TOML by lines, so that comments and layout stay. The parser then checks that only our table has changed.
import { isDeepStrictEqual } from 'node:util';
import { parse, TomlError, type TomlTable } from 'smol-toml';
import { LONG_PROGRAM_NAME } from '../../text/program-name.js';
import { lineEndOf, unreadable } from './text-file.js';
import type { ManagedPart } from './types.js';

interface Config {
  ours: unknown;
  /** All but our entry. */
  others: object;
}

const HEADER = `[mcp_servers.${LONG_PROGRAM_NAME}]`;
const TABLE = `${HEADER}\ncommand = "${LONG_PROGRAM_NAME}"\nargs = ["mcp"]\n`;
const OUR_HEADER = new RegExp(String.raw`^[ \t]*\[ *mcp_servers *\. *["']?${LONG_PROGRAM_NAME}["']? *[.\]]`, 'm');

/** Our MCP server in Codex's settings. An entry of our name stays as it is, since the user may have added to it. */
export function serverInToml(file: string): ManagedPart {
  function add(text: string): string {
    if (readConfig(file, text).ours !== undefined) return text;
    const gap = text === '' ? '' : text.endsWith('\n') ? '\n' : '\n\n';
    return checked(text, text + (gap + TABLE).replaceAll('\n', lineEndOf(text)), true);
  }

  function remove(text: string): string {
    if (readConfig(file, text).ours === undefined) return text;
    const sections = text.split(/^(?=[ \t]*\[)/m);
    const kept = sections.reduce(
      (before, section) =>
        OUR_HEADER.test(section) ? before.replace(/(?<=\n)\r?\n$/, '') + closingComments(section) : before + section,
      '',
    );
    return checked(text, kept, false);
  }

  function checked(text: string, edited: string, hasOurs: boolean): string {
    const after = parseConfig(edited);
    const isRight = !(after instanceof TomlError) && (after.ours !== undefined) === hasOurs;
    if (isRight && isDeepStrictEqual(after.others, readConfig(file, text).others)) return edited;
    throw unreadable(file, `each server must be a table of its own, like ${HEADER}`);
  }

  return { file, add, remove, isManaged: (text) => OUR_HEADER.test(text), isBlank: (text) => text.trim() === '' };
}

/** The comments and blank lines that end a table belong to the next one. */
function closingComments(section: string): string {
  const lines = section.split(/(?<=\n)/);
  return lines.slice(lines.findLastIndex((line) => !/^\s*(?:#|$)/.test(line)) + 1).join('');
}

function readConfig(file: string, text: string): Config {
  const config = parseConfig(text);
  if (config instanceof TomlError) throw unreadable(`${file}:${config.line}`, 'not valid TOML');
  return config;
}

function parseConfig(text: string): Config | TomlError {
  try {
    const { mcp_servers: servers, ...settings } = parse(text, { integersAsBigInt: 'asNeeded' });
    const { [LONG_PROGRAM_NAME]: ours, ...otherServers } = (servers ?? {}) as TomlTable;
    return { ours, others: { settings, otherServers } };
  } catch (error) {
    if (error instanceof TomlError) return error;
    throw error;
  }
}
