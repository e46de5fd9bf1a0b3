// How large `.git` gets from many small writes, with no upkeep but the program's own.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { generateIssues, idOf } from './data.mjs';

const LIBRARY = new URL('../dist/lib/index.js', import.meta.url).href;
// The library makes the same commits as the commands do, without a start of Node for each.
const WRITER = `
  import { readFileSync } from 'node:fs';
  import { openLedger } from ${JSON.stringify(LIBRARY)};
  const ledger = await openLedger();
  const ids = JSON.parse(readFileSync(0, 'utf8'));
  for (const [number, id] of ids.entries()) await ledger.issues.update(id, { notes: 'Note ' + number });
`;

export function growth(rig, writes) {
  const issues = generateIssues(10_000, 100);
  const report = (when) => {
    const [all, objects] = ['a/.git', 'a/.git/objects'].map((folder) => megabytesIn(join(rig.root, folder)).toFixed(1));
    console.log(`| ${when} | ${all} | ${objects} |`);
  };
  rig.clone('a');
  rig.saveIssues('a', issues);
  rig.sl('a', 'sync');
  console.log('| When | MB in `.git` | Of that, objects |\n|---|--:|--:|');
  report('With 10,000 issues in 100 specs');
  const ids = Array.from({ length: writes }, (_, number) => idOf((number * 7) % issues.length));
  rig.run('a', process.execPath, ['--input-type=module', '--eval', WRITER], JSON.stringify(ids));
  report(`After ${writes.toLocaleString('en')} writes`);
  for (const upkeep of ['gc', 'gc --aggressive']) {
    rig.git('a', `${upkeep} --quiet`);
    report(`After \`git ${upkeep}\``);
  }
}

function megabytesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).map((path) => statSync(join(folder, path)));
  return files.reduce((sum, stat) => sum + (stat.isFile() ? stat.size : 0), 0) / 2 ** 20;
}
