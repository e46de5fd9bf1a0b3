import { expect, test } from 'vitest';
import { refuseForeignHost } from '../../../src/project/sovereignty.js';
import { isPlainGitUrl, withoutPassword } from '../../../sync/exchange/remote/remote-address.js';

const allows = (tier, url) => {
  const settings = { 'federation.sovereignty': tier, 'federation.allowed_hosts': 'Git.example, *.eu.example,[::1]' };
  try {
    refuseForeignHost(settings, url, 'it');
    return true;
  } catch (error) {
    expect(error.code).toBe('RULE_BROKEN');
    return false;
  }
};

test.each([
  ['https://ann:secret@GIT.example:8443/a.git', true],
  ['git@git.example:a.git', true],
  ['ssh://git@one.eu.example/a', true],
  ['ssh://[::1]:22/a', true],
  ['../backup.git', true],
  ['file:///srv/a.git', true],
  ['C:\\repos\\a.git', true],
  ['https://git.example.other.example/a', false],
  ['https://git.example@other.example/a', false],
  ['https://other.example\\@git.example/a', false],
  ['ssh://other.example%2f@git.example/a', false],
  ['other.example:git.example', false],
  ['https://noteu.example/a', false],
  ['//other.example/share/a.git', false],
  ['helper::git.example', false],
])('under T1 to T3, sending to %s is allowed: %s', (url, isAllowed) => {
  expect(['T1', 'T2', 'T3', 'T4', null].map((tier) => allows(tier, url))).toEqual([
    isAllowed,
    isAllowed,
    isAllowed,
    true,
    true,
  ]);
});

test.each([
  ['https://git.example/a.git', true],
  ['git@git.example:a.git', true],
  ['../a.git', true],
  ['backup', false],
  ['--upload-pack=./a', false],
  ['ext::./a', false],
  ['ext://a', false],
  ['ssh://-a/b', false],
])('%s is a plain git URL: %s', (url, isPlain) => expect(isPlainGitUrl(url)).toBe(isPlain));

test.each([
  ['https://token@git.example/a', 'https://git.example/a'],
  ['ssh://ann:secret@git.example/a', 'ssh://ann@git.example/a'],
])('%s is shown as %s', (url, shown) => expect(withoutPassword(url)).toBe(shown));
