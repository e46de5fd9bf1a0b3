import { expect, test } from 'vitest';
import { Contention, nextSpread } from '../../../../sync/exchange/remote/contention.js';

test.each([
  ['a second lost race spreads widely', 0, 1, 1, 32],
  ['a busy remote widens the spread', 8, 5, 8, 16],
  ['the spread has an upper limit', 32, 20, 25, 48],
  ['a quiet remote narrows it', 32, 2, 20, 16],
  ['one rival is no crowd', 2, 1, 1, 2],
])('%s', (_, previous, landed, turns, expected) => expect(nextSpread(previous, { landed, turns })).toBe(expected));

test('a lone retry does not wait', () => expect(new Contention().lose(1)).toEqual([]));
