import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { parseSharing, sharedMode } from '../../../sync/disk/sharing.js';
import { id, issues } from '../../support/records.js';
import { type Place, PROGRAM, Sandbox } from '../../support/sandbox.js';

const GROUP = 2000;
const [FIRST, SECOND] = [2001, 2002];

test.each([
  // The setting, then the modes of a file, a program and a folder that were made under umask 027.
  ['false', '640 750 750'],
  ['umask', '640 750 750'],
  ['0', '640 750 750'],
  ['group', '660 770 2770'],
  ['true', '660 770 2770'],
  ['1', '660 770 2770'],
  ['all', '664 775 2775'],
  ['2', '664 775 2775'],
  ['0644', '644 755 2755'],
  ['0600', '600 700 700'],
  ['0777', '666 777 2777'],
])('core.sharedRepository=%s gives %s', (value, expected) => {
  const sharing = parseSharing(value);
  const modes = [0o640, 0o750, 0o750].map((mode, index) => (sharing ? sharedMode(sharing, mode, index === 2) : mode));
  expect(modes.map((mode) => mode.toString(8)).join(' ')).toBe(expected);
});

/** Runs a shell line with a umask that shares nothing. */
function shell(place: Place, line: string, uid?: number): string {
  const env = { NODE: process.execPath, PROGRAM, SL_NO_COMPILE_CACHE: uid ? '1' : '' };
  const script = `umask 077; sl() { "$NODE" "$PROGRAM" "$@"; }; ${line}`;
  return place.run('sh', ['-ec', script], { env, ...(uid && { uid, gid: GROUP }) }).stdout;
}

const notShared = (place: Place): string =>
  shell(
    place,
    'find .git/specledger .git/worktrees .git/info/* .git/hooks/pre-push ! -perm -060 -o -type d ! -perm -2010',
  );

test('all that is made in the git folder is shared, but for a secret', () => {
  const place = new Sandbox().repository();
  place.git('config core.sharedRepository group');
  place.save(issues(2));
  shell(
    place,
    `sl init; sl update ${id(1)} -p 0; sl log ${id(1)}; sl branch create plan; sl config set github.token hush`,
  );
  expect(notShared(place)).toBe('.git/specledger/config.yaml\n');
  expect(shell(place, 'grep -rl hush .git')).toBe('.git/specledger/config.yaml\n');
});

test('what was made before the repository was shared follows at the next write', () => {
  const place = new Sandbox().repository();
  place.save(issues(1));
  place.sl('list');
  place.git('config core.sharedRepository 0660');
  place.sl(`update ${id(1)} -p 0`);
  expect(shell(place, 'find .git/specledger .git/worktrees ! -perm -060')).toBe('');
});

const isOpenToAll = (path: string): boolean =>
  (fs.statSync(path).mode & 0o5) === 0o5 && (dirname(path) === path || isOpenToAll(dirname(path)));
const canBeOthers = process.getuid?.() === 0 && [dirname(PROGRAM), process.execPath].every(isOpenToAll);

test.runIf(canBeOthers)("members take turns, and each follows the settings beside another's secret", () => {
  const { home } = new Sandbox();
  fs.chmodSync(home.dir, 0o777);
  home.git('config --global safe.directory *');
  const first = home.at('first');
  shell(home, 'umask 022; git init -q --shared=group first; git -C first commit -q --allow-empty -m start', FIRST);
  shell(
    first,
    'umask 022; sl create One; sl config set --local sync.remote none; sl config set github.token hush',
    FIRST,
  );
  shell(first, 'umask 022; git worktree add -q ../second', SECOND);
  const second = home.at('second');
  shell(second, 'sl create Two; sl doctor --fix --offline', SECOND);
  expect(shell(second, 'sl config get sync.remote; sl config get github.token', SECOND)).toMatch(/^none\n(?!.*hidden)/);
  expect(shell(second, '! sl config set --local actor me 2>&1', SECOND)).toContain('only they can change it');
  expect(shell(first, 'sl create Three; sl log --oneline', FIRST)).toMatch(/Three[^]*Two[^]*One/);
});
