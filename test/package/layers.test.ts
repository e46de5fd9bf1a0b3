import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, Sandbox } from '../support/sandbox.js';

const CRUISER = join(ROOT, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
const VALUE = 'export const value = 1; export type Value = number;';

/** A file, its text, and the rule that it breaks. */
const FILES = [
  ['src/api/index.ts', VALUE],
  ['src/text/input.ts', VALUE],
  ['src/project/project.ts', VALUE],
  ['src/index.ts', "export * from './api/index.js';"],
  ['src/mcp/server.ts', "import '../api/index.js'; import '../text/input.js';"],
  ['src/config/neighbour.ts', "import '../text/input.js';"],
  ['src/bridges/github.ts', "import '../project/project.js';"],
  ['sync/store/type.ts', "import type { Value } from '../../src/project/project.js';", 'no-upward-import'],
  ['sync/store/passed-on.ts', "export type { Value } from '../../src/project/project.js';", 'no-upward-import'],
  ['src/issues/lazy.ts', "export const load = () => import('../api/index.js');", 'no-upward-import'],
  ['src/web/types.ts', "import type { Value } from '../project/project.js';"],
  ['src/web/page.ts', "import { value, type Value } from '../project/project.js';", 'front-ends-use-the-api'],
  ['src/memory/first.ts', "import type { Value } from '../sql/second.js';", 'no-circle'],
  ['src/sql/second.ts', "export const load = () => import('../memory/first.js');"],
  ['merge/impure.ts', "import 'node:fs';", 'merge-is-pure'],
  ['src/loose.ts', "import './text/input.js';", 'no-loose-file'],
  ['sync/unlisted/file.ts', VALUE, 'no-loose-file'],
];

test('the layer rules catch each kind of wrong import, and no right one', () => {
  const place = new Sandbox().repository();
  for (const [file, text] of FILES) place.write(file, text);
  const words = [CRUISER, 'src', 'sync', 'merge', '--config', join(ROOT, '.dependency-cruiser.mjs')];
  const { stdout, exitCode } = place.run(process.execPath, words, { exit: 'any' });
  const found = [...stdout.matchAll(/error ([\w-]+): (\S+)/g)].map(([, rule, file]) => `${file} ${rule}`);
  const expected = FILES.filter(([, , rule]) => rule).map(([file, , rule]) => `${file} ${rule}`);
  expect(found.toSorted()).toEqual(expected.toSorted());
  expect(exitCode).not.toBe(0);
});
