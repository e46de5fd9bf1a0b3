// Builds the page of `sl web`. Gives esbuild's result, for the notices of what is bundled.
import { build } from 'esbuild';

export function buildWeb() {
  return build({ entryPoints: [], outdir: 'dist/web', bundle: true, minify: true, metafile: true });
}
