import { realpathSync } from 'node:fs';
import { type Document, isMap, isScalar } from 'yaml';
import { fieldOf, isObject, textOf } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import type { Json, JsonObject } from '../../merge/types.js';
import { ifPresent, removeFile, replaceFile } from '../../sync/disk/files.js';
import { isShared, PRIVATE_MODE } from '../../sync/disk/sharing.js';
import type { Repository } from '../../sync/git/repository.js';
import { invalidSetting } from '../text/errors.js';
import { approveUrl } from './approved-urls.js';
import { ownName, spellingsOf } from './beads-keys.js';
import { isSecretKey, isUrlKey, SECRET_KEYS, withSecretHidden } from './bridge-keys.js';
import { DEFAULTS, isKey, KEYS, mapKeyOf } from './defaults.js';
import { type LoadedSettings, settingsFile } from './load.js';
import { readOwnSettings, sharedCopyOf } from './shared-copy.js';
import type { Setting, SettingScope } from './types.js';
import { isKnownKey, unknownKeyError, validateSetting } from './validate.js';
import { flatten, parseYaml } from './yaml-file.js';

export function getSetting({ explicit }: LoadedSettings, key: string): Setting {
  if (!isKnownKey(key)) throw unknownKeyError(key);
  const mapKey = mapKeyOf(key);
  const map = mapKey && explicit.get(mapKey);
  const entry = map && isObject(map.value) ? fieldOf(map.value, key.slice(map.key.length + 1)) : undefined;
  if (map && entry !== undefined) return { key, value: entry, source: map.source };
  return withSecretHidden(explicit.get(key) ?? { key, value: isKey(key) ? DEFAULTS[key] : null, source: 'default' });
}

export function listSettings(loaded: LoadedSettings): Setting[] {
  return [...new Set([...KEYS, ...loaded.explicit.keys()])].map((key) => getSetting(loaded, key));
}

/** Keeps the file's comments, and the spelling of a key that is there already. */
export function setSetting(repo: Repository | undefined, scope: SettingScope, key: string, text: string): Setting {
  if (!isKnownKey(key)) throw unknownKeyError(key);
  const mapKey = mapKeyOf(key);
  if (mapKey) validateSetting(mapKey, { [key]: text });
  const value: Json = isKey(key) ? validateSetting(key, text) : text;
  editFile(repo, scope, (document) => {
    const path =
      pathsOf(document, key)[0] ??
      (mapKey
        ? [...(findPath(document.contents, mapKey) ?? mapKey.split('.')), key.slice(mapKey.length + 1)]
        : key.split('.'));
    if (!isMap(document.contents)) {
      const comments = [document.contents?.commentBefore, document.contents?.comment].filter(Boolean).join('\n');
      document.contents = Object.assign(document.createNode({}), { commentBefore: comments || null });
    }
    for (let length = 1; length < path.length; length++) makeSection(document, path.slice(0, length));
    document.setIn(path, isObject(value) ? document.createNode(value) : value);
    return true;
  });
  if (repo && isUrlKey(key)) approveUrl(repo, key, textOf(value));
  return withSecretHidden({ key, value, source: scope });
}

/** A secret never goes to the file that the team shares. */
export function scopeFor(key: string, wanted: SettingScope = 'project'): SettingScope {
  return wanted === 'project' && isSecretKey(key) ? 'local' : wanted;
}

/** Also removes a key that is unknown, so that a typo can be taken back. Returns whether it was set. */
export function unsetSetting(repo: Repository | undefined, scope: SettingScope, key: string): boolean {
  return editFile(repo, scope, (document) => {
    const paths = pathsOf(document, key);
    if (paths.length === 0 && !isKnownKey(key)) throw unknownKeyError(key);
    for (const path of paths) document.deleteIn(path);
    return paths.length > 0;
  });
}

function pathsOf(document: Document, key: string): string[][] {
  return spellingsOf(key)
    .map((spelling) => findPath(document.contents, spelling))
    .filter((path) => path !== undefined);
}

function editFile(repo: Repository | undefined, scope: SettingScope, edit: (document: Document) => boolean): boolean {
  const name = settingsFile(scope, repo);
  if (name === undefined)
    throw new LedgerError(
      'NOT_A_REPOSITORY',
      'This is not inside a git repository.',
      'Go to your project, or use --global.',
    );
  const document = parseYaml({ name, bytes: readOwnSettings(name) ?? Buffer.alloc(0) });
  if (!edit(document)) return false;
  const secrets = SECRET_KEYS.filter((key) => findPath(document.contents, key));
  const options = { durable: true, mode: secrets.length > 0 ? PRIVATE_MODE : undefined };
  // People link their settings from a folder of dotfiles.
  replaceFile(ifPresent(() => realpathSync.native(name)) ?? name, String(document), options);
  if (secrets.length > 0 && isShared(name)) replaceFile(sharedCopyOf(name), withoutSecrets(document));
  else removeFile(sharedCopyOf(name));
  return true;
}

/** Only the values of known keys, since a comment or a mistyped key may hold a secret too. */
function withoutSecrets(document: Document): string {
  const settings = flatten(document.toJS() as JsonObject).filter(
    ([key]) => isKnownKey(ownName(key)) && !isSecretKey(ownName(key)),
  );
  return `${JSON.stringify(Object.fromEntries(settings), null, 2)}\n`;
}

function makeSection(document: Document, path: string[]): void {
  const node: unknown = document.getIn(path, true);
  if (isMap(node)) {
    if (node.items.length === 0) node.flow = false;
    return;
  }
  if (node !== undefined && !(isScalar(node) && node.value === null)) {
    throw invalidSetting(
      `${path.join('.')} holds a value, so it can't hold keys too.`,
      `Run \`sl config unset ${path.join('.')}\` first.`,
    );
  }
  document.setIn(path, Object.assign(document.createNode({}), { commentBefore: isScalar(node) ? node.comment : null }));
}

/** A file may spell `sync.branch` as one key, or as `branch` under `sync`. */
function findPath(node: unknown, key: string): string[] | undefined {
  for (const pair of isMap(node) ? node.items : []) {
    const name = textOf(isScalar(pair.key) ? pair.key.value : pair.key);
    if (name === key) return [name];
    const rest = key.startsWith(`${name}.`) ? findPath(pair.value, key.slice(name.length + 1)) : undefined;
    if (rest) return [name, ...rest];
  }
  return undefined;
}
