import { expect, test } from 'vitest';
import { hintForPage } from '../../../src/web/server/page-hints.js';

const WAYS = 'Choose:\n  sl purge --found          replaces it\n  sl sync --allow-secrets   publishes it';

test.each([
  ['Correct it and run the command again. Nothing was written.', 'Correct it and try again. Nothing was written.'],
  ['A claim needs the remote. Run it again later.', 'A claim needs the remote. Try again later.'],
  ['It was created all the same. --force silences this.', 'It was created all the same.'],
  ['Add --description TEXT.', ''],
  ['Tick them. Run `sl update SL-1 --check-dod NUMBER`, or `sl close SL-1 --force`.', 'Tick them.'],
  ['Remove one. `sl issue unlink` does that. Nothing was changed.', 'Remove one. Nothing was changed.'],
])('on the page, %j is %j', (hint, expected) => {
  expect(hintForPage(hint)).toBe(expected);
});

test.each(['Run `sl branch merge x` with --keep-records.', 'Run `git fetch --unshallow`.', WAYS])(
  'what only a terminal can do stays: %j',
  (hint) => {
    expect(hintForPage(hint).replaceAll('specledger-sync', 'sl')).toBe(hint);
  },
);
