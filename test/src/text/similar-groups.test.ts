import { distance } from 'fastest-levenshtein';
import { expect, test, vi } from 'vitest';
import { createRandom } from '../../../bench/random.mjs';
import { groupSimilar } from '../../../src/text/similar-groups.js';

vi.mock('fastest-levenshtein', { spy: true });

test('among many titles of the same few words, typos are found with a few comparisons for each', () => {
  const random = createRandom(5);
  const word = () => Array.from({ length: 3 + random.below(6) }, () => (10 + random.below(26)).toString(36)).join('');
  const words = Array.from({ length: 40 }, word);
  const titles = Array.from({ length: 12_000 }, () => Array.from({ length: 6 }, () => random.pick(words)).join(' '));
  const typos = titles.slice(0, 200).map((title) => {
    const at = random.below(title.length);
    return `${title.slice(0, at)}#${title.slice(at + 1)}`;
  });
  const tell = vi.fn<() => void>();
  groupSimilar(titles.slice(0, 300), String, tell);
  expect(tell).not.toHaveBeenCalled();
  vi.mocked(distance).mockClear();
  const groups = groupSimilar([...titles, ...typos], String, tell);
  expect(tell).toHaveBeenCalledOnce();
  const groupOf = new Map(groups.flatMap(({ items }) => items.map((title) => [title, items])));
  expect(typos.filter((typo, at) => !groupOf.get(typo)?.includes(titles[at]))).toEqual([]);
  expect(vi.mocked(distance).mock.calls.length).toBeLessThanOrEqual(20 * 12_200);
});
