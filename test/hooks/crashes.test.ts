import { cpSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { FILE, issue, issues, toJsonl } from '../support/records.js';
import { PROGRAM, team } from '../support/sandbox.js';

const CRASHES = [
  "process.kill(process.pid, 'SIGKILL')",
  "require('./removed.cjs')",
  'newer ?! syntax',
  'process.exit(3)',
];

test('a program that crashes lets a push through, and leaves both sides of a merge in the file', () => {
  const { sandbox, a } = team(1, [], { [FILE]: toJsonl(issues(1)) });
  const copy = sandbox.home.at('copy');
  cpSync(dirname(PROGRAM), copy.dir, { recursive: true });
  a.run(process.execPath, [copy.path('sl.cjs'), 'hooks', 'install']);
  copy.write('sl.cjs', '');
  for (const side of ['left', 'right']) {
    a.git(`checkout -qb ${side} main`);
    a.save([issue(1, { title: side })]);
    a.git(`commit -qam ${side}`);
  }
  const expectBothSides = () => {
    a.git('merge -q left', { exit: 1 });
    expect(a.read()).toMatch(/^<{7} ours\n.*right.*\n={7}\n.*left/);
    a.git('merge --abort');
    expect(a.git('status --porcelain')).toBe('');
  };
  expectBothSides();
  for (const [number, crash] of CRASHES.entries()) {
    copy.write('sl.cjs', crash);
    expect(a.run('git', `push -q origin main:work-${number}`).stderr).toContain('warning: specledger-sync crashed');
    expectBothSides();
  }
});
