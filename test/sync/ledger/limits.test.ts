import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FILE, id, issue, issues, toJsonl } from '../../support/records.js';
import { solo, team } from '../../support/sandbox.js';

const CAPPED = { env: { NODE_OPTIONS: '--max-old-space-size=96' } };
const longLine = () => toJsonl([issue(9, { notes: 'x'.repeat(17 * 2 ** 20) })]);
const deepLine = () => `{"id":"deep","x":${'['.repeat(4_000_000)}${']'.repeat(4_000_000)}}\n`;

test.each([
  ['16 MiB', (place) => place.write(FILE, longLine())],
  ['100', (place) => place.write(FILE, deepLine())],
  ['256 MiB', (place) => truncateSync(place.path(FILE), 257 * 2 ** 20)],
])('the limit of %s is named under a memory cap, by sync, import and merge-file', (limit, exceed) => {
  const place = solo();
  place.sync();
  exceed(place);
  place.write('empty', '');
  for (const command of ['sync', `issue import -i ${FILE}`, `merge-file empty empty ${FILE}`]) {
    expect(place.error(command, 1, CAPPED)).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(`limit of ${limit}`),
    });
  }
  expect(place.commits()).toBe(1);
});

test('a write past a limit is refused, and such lines on the remote jam nobody', () => {
  const { sandbox, a } = team(1);
  expect(a.error(`issue update ${id(1)} --notes -`, 1, { input: 'x'.repeat(17 * 2 ** 20) }).code).toBe(
    'LIMIT_EXCEEDED',
  );
  sandbox.tamper((raw) => raw.write(FILE, raw.read() + longLine() + deepLine()));
  a.sync('', CAPPED);
  expect([sandbox.published(), a.json('conflicts list').length]).toEqual([issues(3), 2]);
});
