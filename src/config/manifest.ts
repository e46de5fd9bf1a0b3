import { join, posix } from 'node:path';
import { textOf } from '../../merge/codec/json.js';
import type { JsonObject } from '../../merge/types.js';
import { readBytes } from '../../sync/disk/files.js';
import { DEFAULT_ISSUES_FOLDER, isSafeName } from '../model/layout.js';
import { invalidSetting } from '../text/errors.js';

const MANIFEST = 'specledger/specledger.yaml';

/** SpecLedger's own project file, or nothing if there is none. */
export async function readManifest(root: string): Promise<JsonObject> {
  const bytes = readBytes(join(root, MANIFEST));
  return bytes ? (await import('./yaml-file.js')).readYaml({ name: MANIFEST, bytes }) : {};
}

export async function readIssuesFolder(root: string): Promise<string> {
  // Without its zero bytes, UTF-16 can be searched like UTF-8.
  const text = readBytes(join(root, MANIFEST))?.toString().replaceAll('\0', '');
  if (!text?.includes('artifact_path')) return DEFAULT_ISSUES_FOLDER;
  // Every SpecLedger project has this line, and loading the YAML parser for it would slow each command by a third.
  const plain = /^artifact_path: +([\w./-]+\/) *$/m.exec(text)?.[1];
  const configured = plain ?? textOf((await readManifest(root)).artifact_path);
  const folder = posix.normalize(configured.replaceAll('\\', '/') || DEFAULT_ISSUES_FOLDER).replace(/\/$/, '');
  if (folder === '.' || folder.split('/').every(isSafeName)) return folder;
  throw invalidSetting(
    `artifact_path in ${MANIFEST} must be a folder inside the repository; got "${configured}".`,
    'Correct it there.',
  );
}
