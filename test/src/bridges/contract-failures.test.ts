// What every bridge must survive.
import { describe, expect, test } from 'vitest';
import { id, issues, SPEC } from '../../support/records.js';
import { bridged } from './support/bridged.js';
import { bridgedInMemory } from './support/in-memory.js';
import { everyIssue, expectRest, NAMES, titled } from './support/contract.js';

describe.each(NAMES)('%s', (name) => {
  test.each(['its reply is lost', 'it never arrives'])('a run stops at each request in turn, and %s', async (how) => {
    // The engine is the same for every service, so one of them meets the real lock, transaction and exports.
    const world = await (name === 'linear' ? bridged : bridgedInMemory)(name, issues(1));
    const { fake, a, served } = world;
    await a.bridge();
    const [{ ref }] = fake.issues();
    const isLost = how === 'its reply is lost';
    let turn = 0;
    for (let wasCut = true; wasCut;) {
      const word = `turn${++turn}`;
      const description = `- ${word}\n- same`;
      await a.ledger.batch([
        { operation: 'issues.create', input: { title: word, description, spec: SPEC, force: true } },
        { operation: 'issues.update', input: { id: id(1), description } },
        { operation: 'issues.comment', input: { id: id(1), text: word } },
      ]);
      fake.edit(ref, { title: `Theirs ${word}` });
      const stop = new AbortController();
      let count = 0;
      served.intercept = async (request, handle) => {
        // To the client, a read that never arrives is the same as one whose reply is lost.
        if ((!isLost && !fake.isWrite(request)) || ++count !== turn) return handle(request);
        if (isLost) await handle(request);
        stop.abort();
        return undefined;
      };
      const conflicts = await a.bridge({ signal: stop.signal }).then(
        (report) => report.conflicts,
        (error) => {
          expect([error.code, stop.signal.aborted]).toEqual(['REMOTE_UNREACHABLE', true]);
          return [];
        },
      );
      served.intercept = undefined;
      wasCut = stop.signal.aborted;
      expect({ ...(await a.bridge()), earlier: conflicts }).toMatchObject({ conflicts: [], skipped: [], earlier: [] });
      const [there, here] = [fake.issues(), await everyIssue(a)];
      const [twin, ours] = [there, here].map((side) => titled(side, `Theirs ${word}`));
      expect([there.length, here.length, twin.comments.length, ours.comments.length], word).toEqual([
        turn + 1,
        turn + 1,
        turn,
        turn,
      ]);
      expect([ours.description, titled(here, word).description, twin.description]).toEqual([
        description,
        description,
        expect.stringContaining(word),
      ]);
    }
    expect(turn).toBeGreaterThan(3);
    await expectRest(world);
  });

  test('a creation with no answer is found again while lists lag, and a rate limit is waited out or ends the run', async () => {
    const { fake, a, served } = await bridgedInMemory(name, issues(2));
    const exists = (title) => titled(fake.issues(), title) !== undefined;
    fake.lag(true);
    served.intercept = async (request, handle) => {
      if (exists('Task 1')) return fake.rateLimited(3600);
      const reply = await handle(request);
      return exists('Task 1') ? undefined : reply;
    };
    await expect(a.bridge()).rejects.toMatchObject({ code: 'REMOTE_UNREACHABLE' });
    await expect(a.bridge()).rejects.toMatchObject({ message: expect.stringContaining('rate limit') });
    let count = 0;
    served.intercept = (request, handle) => (++count % 2 === 0 ? fake.rateLimited(0) : handle(request));
    await a.bridge();
    expect(fake.issues().map(({ title }) => title)).toEqual(['Task 1', 'Task 2']);
    expect(await a.ledger.bridges.status(name)).toMatchObject({ linked: 2, to_create: [], to_update: [] });
  });
});
