import { dirname, join, relative } from 'node:path';
import swc from '@swc/core';

// The layers, top first. A folder may import the lines below its own, and its own line if that makes no circle.
const LAYERS = [
  ['src/cli', 'src/web', 'src/mcp'],
  ['src/api'],
  ['src/imports', 'src/bridges', 'src/setup'],
  ['src/team'],
  ['src/issues', 'src/memory', 'src/formulas', 'src/tables', 'src/sql', 'src/conflicts'],
  ['src/project'],
  ['src/model', 'src/config', 'src/text'],
  ['hooks'],
  ['sync/recovery'],
  ['sync/exchange'],
  ['sync/history'],
  ['sync/ledger'],
  ['sync/exports'],
  ['sync/guards', 'sync/combine'],
  ['sync/store'],
  ['sync/records'],
  ['sync/git'],
  ['sync/disk'],
  ['merge'],
];

// What front ends may import from below src/api, besides types. None of it reads or writes a ledger.
const PURE_MODULES = [
  'merge/',
  'src/text/',
  'src/model/',
  'src/config/(bridges|server-environment|types)',
  'src/conflicts/select',
  'src/issues/query/(searched-texts|sort-keys)',
  'src/issues/rules/due',
  'src/issues/views/(brief|field-text|board/activity)',
  'src/issues/views/plan/(epics|outlook|tally|waits)',
  'src/project/sync-notices',
  'src/sql/statement',
  'src/team/digest/markdown',
  'hooks/(script|types)',
  'sync/disk/(pause|terminal)',
  'sync/exchange/report',
  'sync/guards/(secret-finds|types)',
  'sync/records/conflicts/conflict-values',
  'sync/records/(former-ids|pick)',
  'sync/recovery/types',
];

const [FRONT_ENDS] = LAYERS;
const SOURCE = '^(src|hooks|sync|merge)/';
const ENTRY_POINTS = '^src/(index|bin)\\.ts$';

function inside(folders) {
  return `^(${folders.join('|')})/`;
}

function forbid(name, comment, from, to) {
  return { name, comment, severity: 'error', from, to };
}

const layerRules = LAYERS.slice(1).map((folders, index) =>
  forbid(
    'no-upward-import',
    'Move what both need down, or hand it down as an argument. See docs/architecture.md.',
    { path: inside(folders) },
    { path: inside(LAYERS.slice(0, index + 1).flat()) },
  ),
);

// With swc, dependency-cruiser has no option for JSX, and can't tell a type import from another.
const { parseFileSync } = swc;
swc.parseFileSync = (path, options) => {
  const module = parseFileSync(path, { ...options, tsx: path.endsWith('.tsx') });
  return { ...module, body: module.body.filter((statement) => !isTypeImportFromBelow(path, statement)) };
};

function isTypeImportFromBelow(path, { typeOnly, source }) {
  const isFrontEnd = (file) => new RegExp(inside(FRONT_ENDS)).test(relative('.', file).replaceAll('\\', '/'));
  return typeOnly && source && isFrontEnd(path) && !isFrontEnd(join(dirname(path), source.value));
}

export default {
  forbidden: [
    ...layerRules,
    forbid('no-circle', 'Move what both files need into a third.', {}, { circular: true }),
    forbid(
      'front-ends-use-the-api',
      'A front end calls an operation of src/api. From below that, it takes only types and PURE_MODULES.',
      { path: inside(FRONT_ENDS) },
      { path: SOURCE, pathNot: [inside([...FRONT_ENDS, 'src/api']), `^(${PURE_MODULES.join('|')})`] },
    ),
    forbid('no-import-of-an-entry-point', 'Import the file that defines it.', {}, { path: ENTRY_POINTS }),
    forbid(
      'merge-is-pure',
      'merge/ reads no file, starts no process and knows nothing of the machine.',
      { path: inside(['merge']) },
      // `module` is there to load `crypto` late.
      { dependencyTypes: ['core'], pathNot: '^(node:)?(buffer|crypto|module)$' },
    ),
    forbid(
      'source-imports-only-source',
      'Tests, scripts and benchmarks are not part of the product.',
      { path: SOURCE },
      { path: inside(['test', 'scripts', 'bench', 'examples', 'fixtures']) },
    ),
    forbid(
      'no-unresolved-import',
      'An import that is not found would escape every other rule.',
      {},
      { couldNotResolve: true },
    ),
  ],
  required: [
    {
      name: 'no-loose-file',
      comment: 'Put the file in a layer, or add its folder to LAYERS in .dependency-cruiser.mjs.',
      severity: 'error',
      module: { path: SOURCE, pathNot: [inside(LAYERS.flat()), ENTRY_POINTS] },
      // No import has an empty path, so every such file fails, whatever it imports.
      to: { path: '^$' },
    },
  ],
  options: {
    // TypeScript 7 has no JavaScript API. swc sees type imports and `import()` too, but not a type that is written
    // as `import('./file.js').Name`, so oxlint forbids those.
    parser: 'swc',
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
