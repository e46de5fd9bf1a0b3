import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { fromJsonl, issue, issues } from '../../support/records.js';
import { Sandbox } from '../../support/sandbox.js';

test('merge-file needs no repository, writes over ours, and leaves it alone on a bad line', () => {
  const { home } = new Sandbox();
  home.save(issues(1), 'base');
  home.save([issue(1, { priority: 0 })], 'ours');
  home.save([issue(1, { priority: 1 }), issue(2)], 'theirs');
  expect(home.json('merge-file base ours theirs -o out --strategy manual', { exit: 3 }).conflicts).toMatchObject([
    { field: 'priority', kept: null },
  ]);
  home.sl('merge-file base ours theirs --strategy theirs');
  const merged = home.read('ours');
  expect(fromJsonl(merged)).toEqual(home.records('theirs'));
  home.write('theirs', '{"id":"a"}\n{');
  expect([home.error('merge-file base ours theirs').message, home.read('ours')]).toEqual([
    expect.stringContaining('theirs:2'),
    merged,
  ]);
});

test('help, the version and a mistyped command need no repository', () => {
  const { home } = new Sandbox();
  expect(home.sl('--help').stdout).toMatch(/sync .*[^]*memory/);
  expect(home.sl('sync --help').stdout).toMatch(/--watch[^]*status/);
  expect(home.sl('--json help issue').stdout).toContain('duplicates');
  expect(home.sl('--version').stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect(home.sl('issue craete', { exit: 2 }).stderr).toContain('Did you mean create?');
});

const COMPLETIONS = {
  bash: 'source ./script; COMP_WORDS=(sl issue list --orp); COMP_CWORD=3; _specledger_sync; echo "${COMPREPLY[@]}"',
  zsh: 'source ./script; compadd() { echo "$@"; }; words=(sl issue list --orp); CURRENT=4; _specledger_sync',
  fish: 'source ./script; complete -C "sl issue list --orp"',
};

for (const [shell, line] of Object.entries(COMPLETIONS)) {
  test.skipIf(spawnSync(shell, ['-c', 'true']).error)(`${shell} completes a flag`, () => {
    const { home } = new Sandbox();
    home.write('script', home.sl(`completion ${shell}`).stdout);
    expect(home.run(shell, ['-c', line]).stdout).toContain('--orphaned');
  });
}
