import { expect, test } from 'vitest';
import { COMMANDS } from '../../../src/cli/registry.js';
import { Sandbox } from '../../support/sandbox.js';

const FIRST_WORDS = [...new Set(Object.keys(COMMANDS).map((name) => name.split(' ')[0]))];

test('the help fits one screen and names every command, which `help all` describes', () => {
  const { home } = new Sandbox();
  const [short, whole] = ['--help', 'help all'].map((words) => home.sl(words).stdout);
  expect(short.trimEnd().split('\n').length).toBeLessThanOrEqual(60);
  expect(`${short}${whole}`.split('\n').filter((line) => line.length > 80)).toEqual([]);
  expect(FIRST_WORDS.filter((word) => !new RegExp(` ${word}[ ,\\n]`).test(short))).toEqual([]);
  expect(FIRST_WORDS.filter((word) => !new RegExp(`^ {2}${word} .* [A-Z]`, 'm').test(whole))).toEqual([]);
  expect(home.sl('help').stdout).toBe(short);
});
