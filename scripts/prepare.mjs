// npm 10 and 11 run this without the build tools in a global install from a git URL, so it fetches them first.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

// These are most of the download, and the build needs none of them.
const FOR_CHECKS_ONLY =
  /^(?:@modelcontextprotocol\/client$|@supabase\/|@swc\/|@vitest\/|axe-core|dependency-cruiser|fast-check|istanbul|oxlint|playwright|prettier|vitest)/;

if (/[\\/]_cacache[\\/]tmp[\\/]git-clone/.test(process.cwd())) trimManifest();
if (!existsSync('node_modules/esbuild')) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_config_(?:global|prefix|location|install_links|omit)$/i.test(name),
    ),
  );
  execSync('npm ci --ignore-scripts --include=dev --global=false --prefer-offline --no-audit --no-fund', {
    env,
    stdio: ['ignore', 2, 2],
  });
}
await import('./build.mjs');

/** Only for npm's own temporary clone of a git URL. There npm would also run this script, and so build, a second time. */
function trimManifest() {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  delete manifest.scripts.prepare;
  for (const name of Object.keys(manifest.devDependencies))
    if (FOR_CHECKS_ONLY.test(name)) delete manifest.devDependencies[name];
  writeFileSync('package.json', `${JSON.stringify(manifest, null, 2)}\n`);
}
