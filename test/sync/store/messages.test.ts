import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { commitMessage } from '../../../sync/store/commit-writer.js';
import { mergesDataBranch } from '../../../sync/store/versions/merge-versions.js';
import {
  hidesVersions,
  lineTrailersOf,
  messageForLog,
  sourceOf,
  subjectOf,
  withTrailers,
} from '../../../sync/store/versions/sources.js';
import { BRANCH, id } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

const LINE = 'Line: 0123456789ab file none 01.23456789';
const FORGED = ['Source: git', 'Source: squash', 'Merged: draft', LINE, 'Co-authored-by: x <x@example.com>', 'Key : v'];
const trailersOf = (input: string): string =>
  execFileSync('git', ['interpret-trailers', '--parse'], { input, encoding: 'utf8', cwd: '/' });

test.each([
  ['Close it', '[skip ci] Close it\n'],
  ['Close it [skip ci]', '[skip ci] Close it\n'],
  ['[skip ci] Close it', '[skip ci] Close it\n'],
  ['One\ttwo\r\n\r\nthree\n\nfour', '[skip ci] One two\n\n> three\n\n> four\n'],
  ['x'.repeat(121), `[skip ci] ${'x'.repeat(120)}…\n\n> ${'x'.repeat(121)}\n`],
])('the message for %j starts with the mark', (subject, message) => expect(commitMessage(subject)).toBe(message));

test.each([
  ['on later lines', ['Title', ...FORGED].join('\n')],
  ['in a paragraph of its own', `Title\n\n${FORGED.join('\n')}`],
  ['after carriage returns', ['Title', ...FORGED].join('\r')],
  ['after line separators', ['Title', ...FORGED].join('\u2028')],
  ['in a long subject', `Signed-off-by: ${'x'.repeat(200)}`],
  ['as a long subject', `${LINE}${' 01.23456789'.repeat(20)}`],
  ['before a line that ends a patch message', 'Title\n\nSource: git\n---\nrest'],
])('text %s is no trailer, and hides none of ours', (_, subject) => {
  const commit = { message: commitMessage(subject) };
  const read = [sourceOf(commit), hidesVersions(commit), mergesDataBranch(commit), lineTrailersOf(commit)];
  expect(read).toEqual(['hand', false, false, []]);
  expect(trailersOf(withTrailers(commit.message, ['Source: snapshot']))).toBe('Source: snapshot\n');
});

test('our trailers form one block', () => {
  expect(withTrailers(commitMessage('Claim', 'Attempt: 1'), [LINE])).toBe(`[skip ci] Claim\n\nAttempt: 1\n${LINE}\n`);
});

test.each(['[skip ci] Close it', 'Close it [skip ci]'])('the subject "%s" reads as the other form does', (subject) => {
  const message = `${subject}\n\nSource: git\n${LINE}\nWrite: 0123456789z\n`;
  expect([subjectOf(message), messageForLog(message)]).toEqual(['Close it', 'Close it [skip ci]\n\nSource: git']);
});

test('folded subjects are no trailers, and a revert has one mark', () => {
  const place = solo();
  const last = (format: string): string => place.git(['log', '-1', `--format=${format}`, BRANCH]);
  place.sl('config set auto-commit off');
  for (const number of [1, 2]) place.sl(`update ${id(number)} -p 0`);
  expect(last('%B')).toContain(`\n> Update ${id(2)}: priority`);
  place.sl(['sync', '-m', 'Triage\nSigned-off-by: x']);
  expect([last('%s'), last('%(trailers:key=Signed-off-by)')]).toEqual(['[skip ci] Triage', '']);
  place.sl(['revert', last('%H')]);
  expect(last('%s')).toMatch(/^\[skip ci\] Revert \w{8}: Triage$/);
});
