import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { id, issue } from '../../../support/records.js';
import { team } from '../../../support/sandbox.js';
import { holders } from '../../../support/secrets.js';

const NAME = 'Zora Quillon';
// Set it to 1 after a change to the purge.
const STRIDE = Number(process.env.KILL_STRIDE ?? 11);

/** Kills `line` at one step after another, each time from the same state, until it ends by itself. */
function atSteps(places, run, check) {
  for (const { dir } of places) fs.cpSync(dir, `${dir}.before`, { recursive: true });
  let step = Math.ceil(STRIDE / 2);
  for (; run(step).signal === 'SIGKILL'; step += STRIDE) {
    check(`step ${step}`);
    for (const { dir } of places) {
      fs.rmSync(dir, { recursive: true });
      fs.cpSync(`${dir}.before`, dir, { recursive: true });
    }
  }
  expect(step).toBeGreaterThan(15);
}

function published() {
  const { sandbox, a, b } = team(2, [issue(1, { title: `Ask ${NAME}` }), issue(2)]);
  const expectDone = (place, step) => {
    expect(place.sync().state, step).toBe('synced');
    expect([holders(place, NAME), holders(sandbox.remote, NAME, { reachable: true })], step).toEqual([[], []]);
    expect(sandbox.published(), step).toMatchObject([{ title: 'Ask [purged]', priority: 0 }, {}]);
    place.git('fsck --strict');
  };
  return { remote: sandbox.remote, a, b, expectDone };
}

test('after a kill, running the purge again finishes it', () => {
  const { remote, a, expectDone } = published();
  a.sl(`update ${id(1)} -p 0`);
  atSteps(
    [a, remote],
    (step) => a.interfered('purge --yes', { KILL_AT_STEP: step }, { input: NAME }),
    (step) => {
      a.sl('purge --yes', { input: NAME });
      expectDone(a, step);
    },
  );
});

test("after a kill, a teammate's next sync finishes following it", () => {
  const { remote, a, b, expectDone } = published();
  b.sl(`update ${id(1)} -p 0`);
  a.sl('purge --yes', { input: NAME });
  atSteps(
    [b, remote],
    (step) => b.interfered('sync', { KILL_AT_STEP: step }),
    (step) => expectDone(b, step),
  );
});
