import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openIn } from '../../support/library.js';
import { FILE, id, issues } from '../../support/records.js';
import { ROOT, solo, team } from '../../support/sandbox.js';
import { serveOverHttp } from '../../support/serve.js';

test('concurrent calls all land, results are copies, and failures have a code and a hint', async () => {
  const place = solo();
  const ledger = await openIn(place.sandbox, place, { actor: 'library' });
  await Promise.all(['a', 'b', 'c', 'd'].map((label) => ledger.issues.update(id(1), { addLabels: [label] })));
  (await ledger.issues.get(id(1))).labels.length = 0;
  expect((await ledger.issues.get(id(1))).labels).toHaveLength(4);
  expect((await ledger.history.blame(id(1))).labels.author).toBe('library');
  await expect(ledger.issues.get('nothing')).rejects.toMatchObject({
    name: 'LedgerError',
    code: 'NOT_FOUND',
    exitCode: 1,
    hint: expect.any(String),
  });
  await ledger.tables.put('runs', [{ id: 'r', n: 2 ** 40 }]);
  expect((await ledger.sql('select n from runs where n = :n', { params: { n: 2 ** 40 } })).rows).toEqual([
    { n: 2 ** 40 },
  ]);
});

test('readRemoteLedger reads the tip over HTTP, with a token and no git', async () => {
  const { sandbox, a } = team(1);
  a.sl('table put runs', { input: '{"id":"r"}' });
  a.sync();
  sandbox.tamper((raw) => raw.write(FILE, `${raw.read()}oops\n`));
  sandbox.remote.git('symbolic-ref HEAD refs/heads/unborn');
  const url = await serveOverHttp(sandbox);
  const read = (options) => {
    const call = `readRemoteLedger(${JSON.stringify({ url, ...options })}).catch(({ code }) => code)`;
    const script = `import { readRemoteLedger } from ${JSON.stringify(join(ROOT, 'dist/lib/remote.js'))}; console.log(JSON.stringify(await ${call}));`;
    return JSON.parse(
      sandbox.home.run(process.execPath, ['--input-type=module', '-e', script], { env: { PATH: '' } }).stdout,
    );
  };
  expect(read({ token: 'sesame' })).toMatchObject({
    commit: sandbox.tip(),
    issues: issues(3),
    tables: { runs: [{ id: 'r' }] },
    warnings: [expect.stringContaining(`${FILE}:4`)],
  });
  const failures = [
    {},
    { token: 'wrong' },
    { token: 'sesame', branch: 'nothing' },
    { token: 'sesame', branch: 'main' },
  ].map(read);
  expect(failures).toEqual(['REMOTE_UNREACHABLE', 'REMOTE_UNREACHABLE', 'NOT_FOUND', 'NOT_A_LEDGER']);
  sandbox.home.write('mode', 'stall');
  expect(read({ token: 'sesame', timeoutMs: 200 })).toBe('REMOTE_UNREACHABLE');
});
