// The build under test. Commands go through its library; killed ones and the merge driver through its program.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { OpenOptions, SpecLedger } from '../../src/index.js';

export interface Program {
  openLedger: (options: OpenOptions) => Promise<SpecLedger>;
  mergeDriver: string;
  /** Kills it right after its n-th step, if it gets that far. */
  runKilled: (cwd: string, args: readonly string[], step: number) => { hasEnded: boolean; stderr: string };
}

export async function loadProgram(dir: string, isBroken: boolean): Promise<Program> {
  const [library, script] = [resolve(dir, 'dist/lib'), resolve(dir, 'dist/cli/sl.cjs')];
  const entry = pathToFileURL(join(isBroken ? brokenCopy(resolve(dir, 'dist')) : library, 'index.js'));
  const { openLedger } = (await import(entry.href)) as Pick<Program, 'openLedger'>;
  const interfere = resolve('test/support/interfere.cjs');
  return {
    openLedger,
    mergeDriver: `'${process.execPath}' '${script}' merge-file %O %A %B --path %P`,
    runKilled(cwd, args, step) {
      const env = { ...process.env, KILL_AT_STEP: String(step), FIXED_TIME: String(new Date().getTime()) };
      const result = spawnSync(process.execPath, ['--require', interfere, script, ...args], { cwd, env });
      return { hasEnded: result.status === 0, stderr: result.stderr.toString() };
    },
  };
}

/** A copy of the library whose merge of sets forgets our side, to show that the model notices. */
function brokenCopy(dist: string): string {
  const copy = mkdtempSync(join(tmpdir(), 'sl-broken-'));
  process.on('exit', () => rmSync(copy, { recursive: true }));
  cpSync(dist, copy, { recursive: true });
  const folder = join(copy, 'lib');
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  for (const name of readdirSync(folder)) {
    const source = readFileSync(join(folder, name), 'utf8');
    writeFileSync(join(folder, name), source.replace(/function mergeSet\((\w+), \w+\) \{/, '$& return $1.theirs;'));
  }
  return folder;
}
