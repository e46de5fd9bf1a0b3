// An install from a git URL needs the `prepare` script, but npm warns of it when it installs a tarball, which is built
// already. So package.json goes without that script while `npm pack` runs: `write` before, and `restore` after.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const SAVED = 'node_modules/.package.json.before-pack';

if (process.argv[2] === 'write') {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  // Without it, an earlier pack was interrupted, and the saved copy is the whole one.
  if (manifest.scripts.prepare) copyFileSync('package.json', SAVED);
  delete manifest.scripts.prepare;
  writeFileSync('package.json', `${JSON.stringify(manifest, null, 2)}\n`);
} else {
  copyFileSync(SAVED, 'package.json');
  rmSync(SAVED);
}
