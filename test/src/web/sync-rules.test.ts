import { expect, onTestFinished, test, vi } from 'vitest';
import { summaryOf } from '../../../src/web/page/frame/sync-summary.js';
import { hintLines } from '../../../src/web/page/parts/hint-lines.js';
import { FirstReads } from '../../../src/web/server/first-reads.js';
import { Syncer } from '../../../src/web/server/syncer.js';
import { solo } from '../../support/sandbox.js';

test.each([
  ['Plain words.', ['Plain words.']],
  ['Run `sl a` to keep them, or `sl b` to drop them.', ['Run <sl a> to keep them,', 'or <sl b> to drop them.']],
  ['`sl a` does one thing. If not, run `sl b`.', ['<sl a> does one thing.', 'If not, run <sl b>.']],
  ['Run `sl a`, then `sl b` or `--take NAME`.', ['Run <sl a>,', 'then <sl b> or --take NAME.']],
  ['Run `sl sync` when `git fetch` works.', ['Run <sl sync> when <git fetch> works.']],
  [
    'Choose:\n  sl a --long   keeps all\n  specledger-sync b',
    ['Choose:', '<sl a --long> keeps all', '<specledger-sync b>'],
  ],
])('the hint %j has a line for each command', (hint, lines) => {
  const show = (pieces) => pieces.map(({ kind, text }) => (kind === 'command' ? `<${text}>` : text)).join('');
  expect(hintLines(hint).map(show)).toEqual(lines);
});

const SYNCED = {
  obstacle: null,
  data_branch: 'main',
  remote: 'origin',
  local_ahead: 0,
  remote_ahead: 0,
  stored_sha: 'abc',
  synced_at: '2027-01-01T12:00:00Z',
  federated_stops: [],
  unseen: [],
  news: [],
};

test.each([
  [{}, 'info', 'Synced'],
  [{ synced_at: '2027-01-01T09:00:00Z' }, 'none', 'Synced'],
  [{ unseen: [{}] }, 'warning', 'Synced, with a warning'],
  [{ news: [{ hasOpenConflicts: true }] }, 'warning', 'Met a conflict'],
  [{ obstacle: {}, local_ahead: 1 }, 'error', 'Sync stopped'],
  [{ remote: null }, 'none', 'No remote'],
  [{ stored_sha: null }, 'none', 'Not synced yet'],
  [{ local_ahead: 2, remote_ahead: 1 }, 'warning', '2 to publish, 1 incoming'],
  [{ data_branch: 'draft' }, 'warning', 'Not on main'],
  [{ federated_stops: [{ code: 'REMOTE_UNREACHABLE' }] }, 'warning', 'Partly synced'],
  [{ federated_stops: [{ code: 'PUSH_REFUSED' }] }, 'info', 'Synced'],
])('the header, with %j, is %s and says %s', (state, tone, text) => {
  expect(summaryOf({ ...SYNCED, ...state }, Date.parse('2027-01-01T12:05:00Z'))).toEqual({ tone, text });
});

test('all who ask during a sync share the next one', async () => {
  const pending = [];
  const syncer = new Syncer({ run: () => new Promise((resolve) => pending.push(resolve)) });
  const replies = [syncer.sync(), syncer.sync(), syncer.sync()];
  for (const number of [0, 1]) {
    await vi.waitUntil(() => pending.length === number + 1);
    pending[number](JSON.stringify({ notices: [], value: number }));
  }
  expect((await Promise.all(replies)).map(({ value }) => value)).toEqual([0, 1, 1]);
});

test('the board is read again as soon as a lease ends, though the ledger is the same', async () => {
  const now = vi.spyOn(Date, 'now').mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const answer = () => JSON.stringify({ at: Date.now(), changes_at: Date.now() < 10 ? 10 : null });
  const reads = new FirstReads({ call: async () => 'same', callForJson: async () => answer() });
  await reads.read('inbox.read', {});
  const seen = [];
  for (const time of [0, 9, 10, 11]) {
    now.mockReturnValue(time);
    seen.push(JSON.parse((await reads.read('board.cards', {})).value).at);
  }
  expect(seen).toEqual([0, 0, 10, 10]);
});

test('--sync needs a span, and a server that writes', () => {
  const place = solo();
  for (const flags of ['0', '2d', 'often', '1m --read-only', '1m --export site', '1m --from http://127.0.0.1:1/x.git'])
    expect(place.error(`web --no-open --sync ${flags}`, 2).message).toContain('--sync');
});
