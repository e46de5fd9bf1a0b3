// The build under test. Commands go through its library; killed ones and the merge driver through its program.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const INTERFERE = fileURLToPath(new URL('../../test/support/interfere.cjs', import.meta.url));

export async function loadProgram(dir, isBroken) {
  const [library, script] = [resolve(dir, 'dist/lib'), resolve(dir, 'dist/cli/sl.cjs')];
  const { openLedger } = await import(pathToFileURL(join(isBroken ? brokenCopy(library) : library, 'index.js')).href);
  return {
    openLedger,
    mergeDriver: `'${process.execPath}' '${script}' merge-file %O %A %B --path %P`,
    /** Returns whether the program got to its end. */
    runKilled(cwd, args, step) {
      const env = { ...process.env, KILL_AT_STEP: String(step), FIXED_TIME: String(new Date().getTime()) };
      return spawnSync(process.execPath, ['--require', INTERFERE, script, ...args], { cwd, env }).status === 0;
    },
  };
}

/** A copy of the library whose merge of sets forgets our side, to show that the model notices. */
function brokenCopy(library) {
  const folder = mkdtempSync(join(tmpdir(), 'sl-broken-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  cpSync(library, folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  for (const name of readdirSync(folder)) {
    const source = readFileSync(join(folder, name), 'utf8');
    writeFileSync(join(folder, name), source.replace(/function mergeSet\((\w+), \w+\) \{/, '$& return $1.theirs;'));
  }
  return folder;
}
