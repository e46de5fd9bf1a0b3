import { realpathSync, rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isObject, stringifyJson, withFields } from '../../merge/codec/json.js';
import { LedgerError, messageOf } from '../../merge/error.js';
import type { Json, JsonObject } from '../../merge/types.js';
import { ifPresent, listFolder, readBytes, readText, removeFile, replaceFile } from '../../sync/disk/files.js';
import { decodeInput } from '../text/input.js';
import { lineOfSyntaxError } from '../text/records-input.js';
import { COMMAND_TEXT, HOOK_COMMAND, MARKER, SKILL_TEXT } from './agent-texts.js';

export interface SetupStep {
  file: string;
  /** `kept` is a file of the user's own in our place. */
  action: 'written' | 'removed' | 'unchanged' | 'kept';
}

const SETTINGS = '.claude/settings.json';
const TEXTS = {
  '.claude/commands/specledger.memory.md': COMMAND_TEXT,
  '.claude/skills/sl-memory/SKILL.md': SKILL_TEXT,
};

/** Installs Claude Code's hook, command and skill, or takes them out again. Everything else there stays. */
export function setUpAgent(root: string, { remove = false } = {}): SetupStep[] {
  // The settings go first: if they can't be read, nothing is written.
  const steps = [applyFile(root, SETTINGS, editedSettings(root, remove))];
  for (const [file, text] of Object.entries(TEXTS)) {
    const isUsers = readText(join(root, file))?.includes(MARKER) === false;
    steps.push(isUsers ? { file, action: 'kept' } : applyFile(root, file, remove ? undefined : text));
  }
  return steps;
}

function applyFile(root: string, file: string, text: string | undefined): SetupStep {
  const path = join(root, file);
  if (readText(path) === text) return { file, action: 'unchanged' };
  if (text !== undefined) replaceFile(ifPresent(() => realpathSync(path)) ?? path, text, { durable: true });
  else {
    removeFile(path);
    for (let folder = dirname(path); folder !== root && listFolder(folder).length === 0; folder = dirname(folder))
      rmdirSync(folder);
  }
  return { file, action: text === undefined ? 'removed' : 'written' };
}

function editedSettings(root: string, remove: boolean): string | undefined {
  const bytes = readBytes(join(root, SETTINGS));
  const text = bytes ? decodeInput({ name: SETTINGS, bytes }) : '';
  const settings = parseSettings(text);
  const hooks = settings.hooks ?? {};
  const groups = isObject(hooks) ? (hooks.SessionStart ?? []) : undefined;
  if (!isObject(hooks) || !Array.isArray(groups))
    throw unreadable(SETTINGS, '"hooks" must be an object, and its "SessionStart" a list');
  const others = groups.flatMap(withoutOurHook);
  const isInstalled = stringifyJson(others) !== stringifyJson(groups);
  const isAsWanted = remove ? !isInstalled : isInstalled;
  if (isAsWanted) return bytes?.toString();
  // With no matcher it runs on every start: a new session, a resumed one, and after clearing or compacting.
  const wanted = remove ? others : [...groups, { hooks: [{ type: 'command', command: HOOK_COMMAND, timeout: 15 }] }];
  const edited = withFields(settings, {
    hooks: unlessEmpty(withFields(hooks, { SessionStart: wanted.length > 0 ? wanted : undefined })),
  });
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? 2;
  return unlessEmpty(edited) && `${JSON.stringify(edited, null, indent)}\n`;
}

function withoutOurHook(group: Json): Json[] {
  if (!isObject(group) || !Array.isArray(group.hooks)) return [group];
  const hooks = group.hooks.filter((hook) => !(isObject(hook) && hook.command === HOOK_COMMAND));
  return hooks.length === 0 && group.hooks.length > 0 ? [] : [{ ...group, hooks }];
}

function unlessEmpty(object: JsonObject): JsonObject | undefined {
  return Object.keys(object).length > 0 ? object : undefined;
}

function parseSettings(text: string): JsonObject {
  let settings: unknown;
  try {
    settings = JSON.parse(text.trim() || '{}');
  } catch (error) {
    throw unreadable(SETTINGS + lineOfSyntaxError(text, error), `not valid JSON (${messageOf(error)})`);
  }
  if (!isObject(settings)) throw unreadable(SETTINGS, 'not a JSON object');
  return settings;
}

function unreadable(place: string, cause: string): LedgerError {
  return new LedgerError(
    'INVALID_INPUT',
    `${place}: ${cause}.`,
    'Mend that file and run `sl memory setup` again. Nothing was written.',
  );
}
