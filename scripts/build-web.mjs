// Builds the page of `sl web`. Gives esbuild's result, for the notices of what is bundled.
import { build } from 'esbuild';

export function buildWeb() {
  return build({
    entryPoints: [
      { in: 'src/web/page/main.tsx', out: 'app' },
      { in: 'src/web/page/styles/index.css', out: 'app' },
      { in: 'src/web/page/icon.svg', out: 'icon' },
    ],
    outdir: 'dist/web',
    loader: { '.svg': 'copy' },
    // A page on file:// may not load modules.
    format: 'iife',
    target: 'es2023',
    bundle: true,
    minify: true,
    metafile: true,
    legalComments: 'none',
  });
}
