// Edits TOML by lines, so that comments and layout stay. The parser then checks that only our table has changed.
import { isDeepStrictEqual } from 'node:util';
import { parse, TomlError, type TomlTable } from 'smol-toml';
import { SERVER_VARIABLES } from '../../config/server-environment.js';
import { LONG_PROGRAM_NAME } from '../../text/program-name.js';
import { lineEndOf, unreadable } from './text-file.js';
import type { ManagedPart } from './types.js';

interface Config {
  ours: TomlTable | undefined;
  /** All but our entry. */
  others: object;
}

const HEADER = `[mcp_servers.${LONG_PROGRAM_NAME}]`;
const ENTRY = { command: LONG_PROGRAM_NAME, args: ['mcp'] };
const TABLE = `${HEADER}\ncommand = "${LONG_PROGRAM_NAME}"\nargs = ["mcp"]\n`;
const OUR_HEADER = new RegExp(String.raw`^[ \t]*\[ *mcp_servers *\. *["']?${LONG_PROGRAM_NAME}["']? *[.\]]`, 'm');
const SECTION_START = /^(?=[ \t]*\[)/m;
const VARIABLES_START = /^[ \t]*["']?env_vars["']?[ \t]*=[ \t]*\[/m;
const LINE_OF_NAMES = /\S.{0,76}(?= |$)/g;

/**
 * Our MCP server in Codex's settings. Codex passes on only a few variables, and those in `env_vars` that are set. An
 * entry of our name only gains the missing ones, since the user may have added to it.
 */
export function serverInToml(file: string): ManagedPart {
  function add(text: string): string {
    const { ours } = readConfig(file, text);
    if (ours !== undefined) return ours.command === undefined ? text : withVariables(text, ours);
    const gap = text === '' ? '' : text.endsWith('\n') ? '\n' : '\n\n';
    return add(checked(text, text + (gap + TABLE).replaceAll('\n', lineEndOf(text)), ENTRY));
  }

  function withVariables(text: string, ours: TomlTable): string {
    const { env_vars: listed = [] } = ours;
    if (!Array.isArray(listed)) throw unreadable(file, `env_vars in ${HEADER} must be a list`);
    // An item is a name, or a table that also says where the value comes from.
    const names = listed.map((item) => (typeof item === 'object' && 'name' in item ? item.name : item));
    const missing = SERVER_VARIABLES.filter((name) => !names.includes(name));
    if (missing.length === 0) return text;
    const isOurTable = (section: string): boolean => OUR_HEADER.exec(section)?.[0].endsWith(']') === true;
    const edited = text
      .split(SECTION_START)
      .map((section) => (isOurTable(section) ? withNames(section, missing, lineEndOf(text)) : section));
    return checked(text, edited.join(''), { ...ours, env_vars: [...missing, ...listed] });
  }

  function remove(text: string): string {
    if (readConfig(file, text).ours === undefined) return text;
    const sections = text.split(SECTION_START);
    const kept = sections.reduce(
      (before, section) =>
        OUR_HEADER.test(section) ? before.replace(/(?<=\n)\r?\n$/, '') + closingComments(section) : before + section,
      '',
    );
    return checked(text, kept, undefined);
  }

  function checked(text: string, edited: string, ours: TomlTable | undefined): string {
    const wanted = { ours, others: readConfig(file, text).others };
    // The parser's tables have no prototype, and their clones do.
    if (isDeepStrictEqual(structuredClone(parseConfig(edited)), structuredClone(wanted))) return edited;
    throw unreadable(file, `each server must be a table of its own, like ${HEADER}`);
  }

  return { file, add, remove, isManaged: (text) => OUR_HEADER.test(text), isBlank: (text) => text.trim() === '' };
}

/** The names go first in the table's `env_vars`, where no comma or comment of the user's is in the way. */
function withNames(table: string, names: readonly string[], lineEnd: string): string {
  const lines =
    names
      .map((name) => `"${name}",`)
      .join(' ')
      .match(LINE_OF_NAMES) ?? [];
  const items = lines.map((line) => `${lineEnd}  ${line}`).join('');
  if (VARIABLES_START.test(table)) return table.replace(VARIABLES_START, (start) => start + items);
  const comments = closingComments(table);
  const body = table.slice(0, table.length - comments.length);
  return `${body}${body.endsWith('\n') ? '' : lineEnd}env_vars = [${items}${lineEnd}]${lineEnd}${comments}`;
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
    return { ours: ours as TomlTable | undefined, others: { settings, otherServers } };
  } catch (error) {
    if (error instanceof TomlError) return error;
    throw error;
  }
}
