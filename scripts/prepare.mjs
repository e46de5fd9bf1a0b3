// A global install from a git URL runs this without the build tools, so it fetches them first.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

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

// In npm's own clone of a git URL this script has done its work. Left there, it would run and build once more.
if (/[\\/]_cacache[\\/]tmp[\\/]git-clone/.test(process.cwd()))
  execFileSync(process.execPath, ['scripts/packed-manifest.mjs', 'write'], { stdio: 'inherit' });
