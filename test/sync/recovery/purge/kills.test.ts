import { expect, test } from 'vitest';
import { id, issue } from '../../../support/records.js';
import { team } from '../../../support/sandbox.js';
import { holders } from '../../../support/secrets.js';
import { atEveryStep } from '../../../support/steps.js';

const NAME = 'Zora Quillon';
// Set it to 1 after a change to the purge.
const STRIDE = Number(process.env.KILL_STRIDE ?? 13);

function published() {
  const { sandbox, a, b } = team(2, [issue(1, { title: `Ask ${NAME}` }), issue(2)]);
  const expectDone = (place, step) => {
    expect(place.sync().state, step).toBe('synced');
    expect([holders(place, NAME), holders(sandbox.remote, NAME, { reachable: true })], step).toEqual([[], []]);
    expect(sandbox.published(), step).toMatchObject([{ title: 'Ask [purged]', priority: 0 }, {}]);
    place.git('fsck --strict');
  };
  return { sandbox, a, b, expectDone };
}

test('after a kill, running the purge again finishes it', () => {
  const { sandbox, a, expectDone } = published();
  a.sl(`update ${id(1)} -p 0`);
  atEveryStep(
    sandbox,
    [a, sandbox.remote],
    (step) => a.interfered('purge --yes', { KILL_AT_STEP: step }, { input: NAME }),
    (_, step) => {
      a.sl('purge --yes', { input: NAME });
      expectDone(a, `step ${step}`);
    },
    STRIDE,
  );
});

test("after a kill, a teammate's next sync finishes following it", () => {
  const { sandbox, a, b, expectDone } = published();
  b.sl(`update ${id(1)} -p 0`);
  a.sl('purge --yes', { input: NAME });
  atEveryStep(
    sandbox,
    [b, sandbox.remote],
    (step) => b.interfered('sync', { KILL_AT_STEP: step }),
    (_, step) => expectDone(b, `step ${step}`),
    STRIDE,
  );
});
