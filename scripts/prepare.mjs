// A global install from a git URL runs this without the build tools, so it fetches them first.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/esbuild')) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_config_(?:global|prefix|location|install_links|omit)$/i.test(name),
    ),
  );
  execSync('npm ci --ignore-scripts --include=dev --global=false', { env, stdio: ['ignore', 2, 2] });
}
await import('./build.mjs');
