import { delimiter, join } from 'node:path';
import { hasCode } from '../../../merge/error.js';
import { readText } from '../../disk/files.js';
import { findProgram } from '../../disk/processes.js';
import type { Repository } from '../repository.js';
import { mayAccessDirectly } from './access.js';

export type Setting = [key: string, value: string];

const SECTION = /^\[([a-z\d-]+)(?: "([^"\\]*)")?\]$/i;
const ASSIGNMENT = /^([a-z][a-z\d-]*)\s*(?:=\s*(.*))?$/i;
const PLAIN_VALUE = /^(?:"([^"\\]*)"|([^"\\#;\t]*))$/;

/** The settings whose keys match, in git's order. Gives `undefined` unless their files and spelling are the usual ones. */
export function readConfigDirectly(repo: Repository, wanted: RegExp): Setting[] | undefined {
  const files = mayAccessDirectly(repo) ? configFiles(repo) : undefined;
  try {
    const parsed = files?.map((file) => parseConfig(readText(file) ?? '', wanted));
    return parsed?.every((settings) => settings !== undefined) ? parsed.flat() : undefined;
  } catch (error) {
    if (hasCode(error, 'EACCES', 'EPERM', 'ELOOP')) return undefined;
    throw error;
  }
}

/** Gives `undefined` for includes, continued lines, and wanted values with escapes or comments. */
export function parseConfig(text: string, wanted: RegExp): Setting[] | undefined {
  const settings: Setting[] = [];
  let prefix: string | undefined;
  for (const line of text.split('\n').map((raw) => raw.replace(/^[ \t]+|[ \t\r]+$/g, ''))) {
    if (/^(?:$|[#;])/.test(line)) continue;
    const [, section, subsection] = SECTION.exec(line) ?? [];
    if (section !== undefined) {
      if (/^include/i.test(section)) return undefined;
      prefix = `${section.toLowerCase()}.${subsection === undefined ? '' : `${subsection}.`}`;
      continue;
    }
    const [, name, value = 'true'] = ASSIGNMENT.exec(line) ?? [];
    if (name === undefined || prefix === undefined || line.endsWith('\\')) return undefined;
    const key = prefix + name.toLowerCase();
    if (!wanted.test(key)) continue;
    const plain = PLAIN_VALUE.exec(value);
    if (!plain) return undefined;
    settings.push([key, plain[1] ?? value]);
  }
  return settings;
}

function configFiles({ commonDir, gitDir }: Repository): string[] | undefined {
  const { HOME, XDG_CONFIG_HOME, PATH = '', GIT_CONFIG_NOSYSTEM = '' } = process.env;
  const isRedirected = Object.keys(process.env).some((name) => /^GIT_CONFIG_(?!NOSYSTEM$)/.test(name));
  const program = findProgram('git', PATH.split(delimiter));
  if (!HOME || isRedirected || program === undefined || readText(join(gitDir, 'config.worktree'))) return undefined;
  const own = [
    join(XDG_CONFIG_HOME || join(HOME, '.config'), 'git', 'config'),
    join(HOME, '.gitconfig'),
    join(commonDir, 'config'),
  ];
  if (GIT_CONFIG_NOSYSTEM === '1') return own;
  // Where the system's file is was settled when git was built, and only a distribution's git is sure to have it here.
  const isSystemGit = process.platform === 'linux' && ['/usr/bin/git', '/bin/git'].includes(program);
  return isSystemGit && GIT_CONFIG_NOSYSTEM === '' ? ['/etc/gitconfig', ...own] : undefined;
}
