import { onTestFinished, vi } from 'vitest';
import { SECRET_VARIABLES } from '../../../../src/config/bridge-keys.js';
import { openIn } from '../../../support/library.js';
import { BRANCH } from '../../../support/records.js';
import { Sandbox } from '../../../support/sandbox.js';
import type { FakeTracker } from './fake-tracker.js';
import { serveFake } from './serve-fake.js';

/**
 * A service's fake, and clones whose ledger has the records. One clone has no remote, which is much cheaper.
 * Each is a `Place` with `ledger` (the library), `bridge(options)` and the `notices` so far.
 */
export async function bridged(name, records = [], size = 1, settings = {}, openLibrary = openIn) {
  const fake: FakeTracker = (await import(`../${name}/fake.ts`)).default();
  const served = await serveFake(fake);
  const sandbox = size > 1 ? new Sandbox().host() : new Sandbox();
  for (const variable of Object.values(SECRET_VARIABLES).flat()) vi.stubEnv(variable, undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  const open = async (place, more = {}) => {
    const notices = [];
    const options = {
      settings: { ...fake.settings(served.url), ...settings, ...more },
      onNotice: (notice) => notices.push(notice),
    };
    const ledger = await openLibrary(sandbox, place, options);
    return Object.assign(place.at('.'), { ledger, notices, bridge: (flags = {}) => ledger.bridges.sync(name, flags) });
  };
  const clones = [];
  for (let number = 0; number < size; number++) {
    const place = size > 1 ? sandbox.clone(`clone${number}`) : sandbox.repository();
    if (number === 0 && records.length > 0) place.save(records);
    clones.push(await open(place));
    if (size > 1) await clones[number].ledger.sync();
  }
  const [a, b, c] = clones;
  const writes = () => served.requests.filter((request) => fake.isWrite(request));
  const tip = () => (size > 1 ? sandbox.tip() : a.git(`rev-parse ${BRANCH}`));
  return { fake, served, sandbox, clones, a, b, c, bridge: a.bridge, open, writes, tip };
}
