// Builds dist/: the command line in lazy chunks, the library, its types and the notices of what is bundled.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, transform } from 'esbuild';

const shared = {
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  metafile: true,
  legalComments: 'none',
  mainFields: ['module', 'main'],
};

rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([buildProgram(), buildLibrary()]);
copyFileSync('node_modules/node-sqlite3-wasm/dist/node-sqlite3-wasm.wasm', 'dist/node-sqlite3-wasm.wasm');
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.types.json'], {
  stdio: 'inherit',
});
writeNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));

// esbuild splits only ES modules, but Node's loader for them costs a third of `node -e 0`. So the chunks become CommonJS.
async function buildProgram() {
  const result = await build({
    ...shared,
    entryPoints: { sl: 'src/bin.ts' },
    outdir: 'dist/cli',
    outExtension: { '.js': '.cjs' },
    define: { __dirname: 'distFolder' },
    minify: true,
    write: false,
  });
  mkdirSync('dist/cli', { recursive: true });
  const options = {
    format: 'cjs',
    target: 'node20',
    minify: true,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__filename', distFolder: 'module.distFolder' },
  };
  await Promise.all(
    result.outputFiles.map(async ({ path, text }) => {
      const { code } = await transform(text, options);
      const prelude = text.includes('distFolder') ? 'module.distFolder=require("node:path").dirname(__dirname);' : '';
      writeFileSync(path, `${path.endsWith('sl.cjs') ? '#!/usr/bin/env node\n' : ''}"use strict";${prelude}${code}`);
    }),
  );
  chmodSync('dist/cli/sl.cjs', 0o755);
  return result;
}

function buildLibrary() {
  const banner = [
    "import { createRequire as createRequireForBundle } from 'node:module';",
    "import { fileURLToPath as fileURLToPathForBundle } from 'node:url';",
    'const require = createRequireForBundle(import.meta.url);',
    "const __dirname = fileURLToPathForBundle(new URL('..', import.meta.url));",
  ];
  return build({
    ...shared,
    entryPoints: { index: 'src/index.ts', remote: 'src/remote/index.ts' },
    outdir: 'dist/lib',
    banner: { js: banner.join('\n') },
  });
}

function writeNotices(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].toSorted().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}`;
  });
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`);
}
