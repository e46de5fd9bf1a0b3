// What every bridge must survive. Numbers name the faults that other bridges have had.
import { describe, expect, test } from 'vitest';
import { id, issues, SPEC } from '../../support/records.js';
import { bridged } from './support/bridged.js';
import { everyIssue, expectRest, NAMES, titled } from './support/contract.js';
import { TOKEN } from './support/fake-tracker.js';

describe.each(NAMES)('%s', (name) => {
  test('clones that run at once make one twin and one comment (4, 6)', async () => {
    const world = await bridged(name, issues(2), 2);
    const { fake, a, b, clones } = world;
    await a.ledger.issues.comment(id(1), 'Once');
    await a.ledger.sync();
    fake.add({ title: 'From there' });
    await Promise.all(clones.map((clone) => clone.bridge()));
    for (const clone of clones) await clone.bridge();
    expect(
      fake
        .issues()
        .map(({ title }) => title)
        .toSorted(),
    ).toEqual(['From there', 'Task 1', 'Task 2']);
    const here = await everyIssue(b);
    expect([
      here.length,
      titled(here, 'Task 1').comments.length,
      titled(fake.issues(), 'Task 1').comments.length,
    ]).toEqual([3, 1, 1]);
    await expectRest(world);
  });

  test.each(['its reply is lost', 'it never arrives'])('a run stops at each request in turn, and %s', async (how) => {
    const world = await bridged(name, issues(1));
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

  test('a creation with no answer is found again while lists lag, and a rate limit is waited out or ends the run (7)', async () => {
    const { fake, a, served } = await bridged(name, issues(2));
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

  test('a wrong token is named as the cause, by the doctor too, and is not shown (9)', async () => {
    const { fake, a, open, served } = await bridged(name, issues(1));
    const [key] = Object.entries(fake.settings(served.url)).find(([, value]) => value === TOKEN);
    const wrong = await open(a, { [key]: 'wrong-secret' });
    const error = await wrong.bridge().catch((failure) => failure);
    expect(error.message).toMatch(/token|key/i);
    const { findings } = await wrong.ledger.doctor();
    expect(findings.filter(({ check }) => check === 'bridges')).toMatchObject([{ level: 'fault' }]);
    expect(JSON.stringify([error.message, error, findings])).not.toContain('wrong-secret');
  });
});
