import { expect, test } from 'vitest';
import { hostWarning, warnOfLargeFiles } from '../../../../sync/exchange/remote/push-warnings.js';
import { hintForRefusal } from '../../../../sync/exchange/remote/refusal-hints.js';
import { id } from '../../../support/records.js';
import { team } from '../../../support/sandbox.js';

const fromHost = (...lines: string[]) => lines.map((line) => `remote: ${line}`).join('\n');
const ruleset = (rule: string) =>
  `${fromHost('error: GH013: Repository rule violations found for refs/heads/specledger-sync.', '', `- ${rule}`)}
[remote rejected] (push declined due to repository rule violations)`;

test.each([
  ['sl purge', ruleset('GITHUB PUSH PROTECTION\nremote: - Push cannot contain secrets')],
  ['sl purge', fromHost('GitLab:', 'PUSH BLOCKED: Secrets detected in code changes')],
  ['sl purge', 'error: remote unpack failed: error VS403654: The push was rejected'],
  ['too large', fromHost("error: File a/issues.jsonl is 124.44 MB; this exceeds GitHub's file size limit of 100 MB")],
  ['too large', fromHost('fatal: pack exceeds maximum allowed size', 'unpack failed')],
  ['no-gpg-sign', ruleset('Commits must have verified signatures.')],
  ['no-gpg-sign', fromHost('GitLab: Commit must be signed with a GPG key')],
  ['linear history', ruleset('This branch must not contain merge commits.')],
  ['linear history', fromHost('GH006: Protected branch update failed', 'require linear history')],
  ['branch names', ruleset('Cannot create ref due to creations being restricted.')],
  ['branch names', fromHost("GitLab: Branch name does not follow the pattern '(feature|release)/.*'")],
  ['exempted', ruleset('Changes must be made through a pull request.')],
  ['exempted', fromHost('GitLab: You are not allowed to push code to protected branches on this project.')],
  ['out of space', fromHost('fatal: write error: No space left on device', 'unpack failed')],
  ['Ask for access', fromHost('Permission to acme/secrets-found.git denied to reader.')],
  ['Ask for access', "[remote rejected] (TF401027: You need the Git 'GenericContribute' permission)"],
  ['could not read', 'error: remote unpack failed: index-pack abnormal exit\n[remote rejected] (unpacker error)'],
  ['user.email', fromHost('error: GH007: Your push would publish a private email address.')],
  ['user.email', fromHost("GitLab: Author 'a@example.com' is not a member of team")],
  ['user.email', fromHost("GitLab: Committer's email 'a@example.com' does not follow the pattern '@acme.com$'")],
  ['commit messages', ruleset('Commit message must match a given regex pattern: ^JIRA-')],
  ['commit messages', fromHost("GitLab: Commit message does not follow the pattern 'JIRA-\\d+'")],
  ['earlier commit', fromHost('Commits must be signed off')],
  ['earlier commit', 'To example.com:quota\n[remote rejected] (pre-receive hook declined)'],
])('a refusal gets the hint "%s": %j', (hint, words) => {
  expect(hintForRefusal(words)).toContain(hint);
  expect(hintForRefusal(words)).not.toContain('\n');
});

const INVITATION = [
  '',
  "Create a pull request for 'specledger-sync' on GitHub by visiting:",
  '     https://github.com/acme/limit/pull/new/specledger-sync',
  '',
];

test.each([
  [INVITATION],
  [['Resolving deltas:  50% (1/2)\rremote: Resolving deltas: 100% (2/2), completed with 2 local objects.']],
  [['To create a merge request for specledger-sync, visit:', '  https://gitlab.com/a/b/-/merge_requests/new']],
  [['Analyzing objects... (12/12) (8 ms)', 'Storing packfile... done (115 ms)']],
  [["GitHub found 3 vulnerabilities on acme/app's default branch (1 high, 2 low)."]],
])('routine words after a push are not shown: %j', (lines) => {
  expect(hostWarning('origin', fromHost(...lines))).toBeUndefined();
});

test.each([
  [["warning: File a is 55.97 MB; this is larger than GitHub's recommended maximum file size of 50.00 MB"]],
  [['This repository moved. Please use the new location:', 'https://github.com/acme/new.git']],
  [['Bypassed rule violations for refs/heads/specledger-sync:', '- Changes must be made through a pull request.']],
])('a warning is shown whole, without the routine words beside it: %j', (lines) => {
  const warning = hostWarning('origin', fromHost(...lines, ...INVITATION));
  expect(warning?.message.split('\n  ').slice(1)).toEqual(lines);
});

test.each([
  [49_999_999, ['large'], 0],
  [50_000_000, ['large'], 1],
  [50_000_000, ['other'], 0],
])('a file of %d bytes, in a push that changes %j, gets %d warnings', (size, changed, count) => {
  const entries = new Map([['large', { size }]]);
  const notices: unknown[] = [];
  const tree = { entries, changedPaths: () => changed };
  const store = { openWorktree: () => tree, treeAt: () => tree, notify: (notice) => notices.push(notice) };
  warnOfLargeFiles(store as never, 'new', 'old');
  expect(notices).toHaveLength(count);
});

test('a sync shows what the host warned of, and succeeds', () => {
  const { sandbox, a } = team(1);
  sandbox.remote.script('hooks/post-receive', 'echo "warning: this repository is at 95% of its quota"');
  a.sl(`issue update ${id(1)} -p 0`);
  expect(a.sl('sync').stderr).toContain('origin took the push, and said:\n  warning: this repository is at 95%');
});
