// Line and branch coverage of the source, counting what the built program runs as well as what tests import.
//   npm run coverage -- [vitest's arguments]   runs the tests, and prints a row for each folder
//   npm run coverage -- --bare sync/records    lists what the last run did not reach there
// The tests run in an instrumented copy of the project. Each process marks what it reaches in one shared file, at
// once, so hooks, threads and killed processes count too.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { createInstrumenter } from 'istanbul-lib-instrument';

// The page runs in a browser, which can't write the file.
const SOURCE = /^(?!src\/web\/page\/)(?:src|sync|merge|hooks)\/.*(?<!\.d)\.ts$/;
const LAST_RUN = 'coverage/last-run.json';
const PREAMBLE = /function (cov_\w+)\(\)\{var path=[^]*?return actualCoverage;\}\1\(\);/;
const COUNTER = /cov_\w+\(\)\.([sfb])\[(\d+)\](?:\[(\d+)\])?\+\+/g;

const args = process.argv.slice(2);
if (args[0] === '--bare') printBare(JSON.parse(fs.readFileSync(LAST_RUN, 'utf8')), args[1] ?? '');
else {
  const probes = measure(args);
  fs.mkdirSync(dirname(LAST_RUN), { recursive: true });
  fs.writeFileSync(LAST_RUN, JSON.stringify(probes));
  printSummary(probes);
}

/** Returns a probe for each statement and branch: `{ file, line, isBranch, isReached }`. */
function measure(vitestArgs) {
  const copy = fs.mkdtempSync(join(tmpdir(), 'sl-coverage-'));
  try {
    const probes = instrumentInto(copy);
    const marks = join(copy, 'marks');
    fs.writeFileSync(marks, Buffer.alloc(probes.length));
    // Some tests run the program as another user.
    fs.chmodSync(copy, 0o755);
    fs.chmodSync(marks, 0o666);
    fs.writeFileSync(join(copy, 'reach.ts'), runtime(marks));
    const options = { cwd: copy, stdio: 'inherit' };
    process.exitCode = spawnSync('npm', ['test', '--silent', '--', ...vitestArgs], options).status ?? 1;
    const reached = fs.readFileSync(marks);
    return probes.map((probe, number) => ({ ...probe, isReached: reached[number] === 1 }));
  } finally {
    fs.rmSync(copy, { recursive: true });
  }
}

function instrumentInto(copy) {
  const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  const files = String(listing)
    .split('\0')
    .filter((file) => fs.existsSync(file));
  const probes = [];
  for (const file of files) {
    fs.cpSync(file, join(copy, file));
    if (SOURCE.test(file)) fs.writeFileSync(join(copy, file), instrument(file, probes));
  }
  // The library's types come from the real source, since instrumented code does not check.
  const types = {
    extends: resolve('tsconfig.types.json'),
    compilerOptions: { rootDir: resolve(), outDir: 'dist/types' },
  };
  fs.writeFileSync(join(copy, 'tsconfig.types.json'), JSON.stringify(types));
  fs.symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  return probes;
}

/** Istanbul places the counters. Each then becomes a call of `reach`. */
function instrument(file, probes) {
  const instrumenter = createInstrumenter({ esModules: true, parserPlugins: ['typescript'] });
  const counted = instrumenter.instrumentSync(fs.readFileSync(file, 'utf8'), file);
  const { statementMap, branchMap } = instrumenter.lastFileCoverage();
  const code = counted.replace(PREAMBLE, '').replace(COUNTER, (_, kind, index, arm) => {
    if (kind === 'f') return '0';
    // An `if` with no `else` has no place for its second branch.
    const places = kind === 's' ? [statementMap[index]] : [branchMap[index].locations[arm], branchMap[index].loc];
    const line = places.map(({ start }) => start.line).find(Boolean);
    return `__reach(${probes.push({ file, line, isBranch: kind === 'b' }) - 1})`;
  });
  return `import { reach as __reach } from '${relative(dirname(file), 'reach.js')}';\n${code}`;
}

function runtime(marks) {
  return `
    const fs = globalThis.process?.getBuiltinModule('fs');
    const reached = fs?.readFileSync(${JSON.stringify(marks)});
    export function reach(number) {
      if (!reached || reached[number] === 1) return;
      reached[number] = 1;
      const descriptor = fs.openSync(${JSON.stringify(marks)}, 'r+');
      fs.writeSync(descriptor, reached, number, 1, number);
      fs.closeSync(descriptor);
    }`;
}

function printSummary(probes) {
  const depths = (file) => [1, 2].map((depth) => dirname(file).split('/').slice(0, depth).join('/'));
  const folders = [...new Set(probes.flatMap(({ file }) => depths(file)))].toSorted((a, b) => a.localeCompare(b));
  const row = (name, ...cells) => console.log(name.padEnd(18) + cells.map((cell) => cell.padStart(22)).join(''));
  const share = (bare, all) => `${all - bare}/${all} ${(all ? 100 - (100 * bare) / all : 100).toFixed(1).padStart(5)}%`;
  row('Folder', 'Lines', 'Branches');
  for (const folder of folders) {
    const inside = probes.filter(({ file }) => file.startsWith(`${folder}/`));
    const branches = inside.filter(({ isBranch }) => isBranch);
    row(
      folder,
      share(bareLines(inside).length, linesOf(inside.filter(({ isBranch }) => !isBranch)).length),
      share(branches.filter(({ isReached }) => !isReached).length, branches.length),
    );
  }
}

function printBare(probes, prefix) {
  const files = new Set(probes.map(({ file }) => file).filter((file) => file.startsWith(prefix)));
  for (const file of files) {
    const inside = probes.filter((probe) => probe.file === file);
    const lines = bareLines(inside);
    const partly = linesOf(inside.filter(({ isReached }) => !isReached)).filter((line) => !lines.includes(line));
    const list = (label, places) =>
      places.length > 0 ? `\n  ${label}: ${places.join(' ').replaceAll(`${file}:`, '')}` : '';
    if (lines.length + partly.length > 0) console.log(file + list('never run', lines) + list('run in part', partly));
  }
}

/** The lines on which no statement ran. */
function bareLines(probes) {
  const statements = probes.filter(({ isBranch }) => !isBranch);
  const run = new Set(linesOf(statements.filter(({ isReached }) => isReached)));
  return linesOf(statements).filter((line) => !run.has(line));
}

function linesOf(probes) {
  return [...new Set(probes.toSorted((a, b) => a.line - b.line).map(({ file, line }) => `${file}:${line}`))];
}
