// How large `.git` gets from many small writes, with no upkeep but the program's own.
import { generateIssues, idOf } from './data.mjs';

export function growth(rig, writes) {
  const issues = generateIssues(10_000, 100);
  const report = (when) => {
    rig.awaitUpkeep('a');
    const [all, objects] = ['a/.git', 'a/.git/objects'].map((folder) => rig.megabytesIn(folder).toFixed(1));
    console.log(`| ${when} | ${all} | ${objects} |`);
  };
  rig.clone('a');
  rig.saveIssues('a', issues);
  rig.sl('a', 'sync');
  console.log('| When | MB in `.git` | Of that, objects |\n|---|--:|--:|');
  report('With 10,000 issues in 100 specs');
  rig.updateMany(
    'a',
    Array.from({ length: writes }, (_, number) => idOf((number * 7) % issues.length)),
  );
  report(`After ${writes.toLocaleString('en')} writes`);
  rig.sl('a', 'doctor --fix --offline');
  report('After `sl doctor --fix`');
}
