import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  addToList,
  leavesFolder,
  readBriefly,
  readList,
  readText,
  removeIfEmpty,
  unlessDiskRefuses,
} from '../../../sync/disk/files.js';
import { readBlock, writeBlock } from '../../../sync/disk/marked-block.js';
import { Sandbox } from '../../support/sandbox.js';

test('a pipe is refused before it can block a read, and a folder is no file', () => {
  const { home } = new Sandbox();
  home.run('mkfifo', 'pipe');
  expect(() => readText(home.path('pipe'))).toThrow('is a device or a pipe');
  expect(readText(home.dir)).toBeUndefined();
});

test('a brief read gives nothing for a file that is gone or has shrunk', () => {
  const { home } = new Sandbox();
  home.write('file', 'abc');
  const read = (name, size) => readBriefly(home.path(name), size)?.toString();
  expect([read('file', 3), read('file', 4), read('gone', 3)]).toEqual(['abc', undefined, undefined]);
});

test.each([
  ['["b","c"]', ['b', 'c', 'a']],
  ['["c",1,""]', ['c', 'a', 'b']],
  ['["c"', ['a', 'b']],
  ['{}', ['a', 'b']],
])('adding to the stored list %s gives %j', (content, list) => {
  const { home } = new Sandbox();
  home.write('list', content);
  addToList(home.path('list'), ['a', 'b']);
  expect(readList(home.path('list'))).toEqual(list);
});

test('only an empty folder is removed', () => {
  const { home } = new Sandbox();
  home.write('full/file', '');
  mkdirSync(home.path('empty'));
  const names = ['empty', 'full', 'full/file', 'gone'];
  for (const name of names) removeIfEmpty(home.path(name));
  expect(names.filter(home.has)).toEqual(['full', 'full/file']);
});

test.each([
  ['inside', false],
  ['..', true],
  ['.git', true],
  ['nowhere', true],
])('a path through a link to %s leaves the folder: %s', (target, leaves) => {
  const { home } = new Sandbox();
  for (const folder of ['inside', '.git']) home.write(`root/${folder}/file`, '');
  symlinkSync(target, home.path('root/link'));
  expect(leavesFolder(home.path('root'), 'link/new/file')).toBe(leaves);
});

test("a fault of the program does not pass for the disk's refusal", () => {
  expect(() => unlessDiskRefuses(() => JSON.parse('{'))).toThrow(SyntaxError);
});

test("our block starts on a line of its own, also after a user's line with no end", () => {
  const { home } = new Sandbox();
  home.write('exclude', 'mine');
  writeBlock(home.path('exclude'), ['ours']);
  expect([home.read('exclude').split('\n')[0], readBlock(home.path('exclude'))]).toEqual(['mine', ['ours']]);
});
