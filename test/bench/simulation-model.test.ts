import { expect, test } from 'vitest';
import { Copy } from '../../bench/simulation/copy.mjs';
import { Model } from '../../bench/simulation/model.mjs';
import { brokenPromises } from '../../bench/simulation/promises.mjs';

const OPEN = { id: 'SL-000001', created_at: '2026-01-02T00:00:00Z', title: 'token-1', status: 'open' };
const CLOSED = { ...OPEN, status: 'closed' };
const RETITLED = { ...OPEN, title: 'token-2' };
const NOTED = { ...OPEN, notes: 'token-3' };
const STORED = { record_id: OPEN.id, field: 'title', ours: 'token-2', theirs: 'token-1' };

test.each([
  ['a kept write', [OPEN, CLOSED], [CLOSED], [], /^$/],
  ['a value that was written again', [OPEN, CLOSED, OPEN], [OPEN], [], /^$/],
  ['a write that a conflict holds', [OPEN, RETITLED], [{ ...OPEN, title: 'token-4' }], [STORED], /^$/],
  ['an old value that won a conflict', [OPEN, RETITLED], [OPEN], [STORED], /came back with a conflict/],
  ['an issue that vanished', [OPEN], [], [], /nobody deleted it/],
  ['a reopened issue', [OPEN, CLOSED], [OPEN], [], /status open came back/],
  ['a close that counted twice', [OPEN, CLOSED, OPEN], [CLOSED], [], /status closed came back/],
  ['a lost note', [OPEN, NOTED], [OPEN], [], /token-3 .* was lost/],
  ['a doubled note', [OPEN, NOTED], [{ ...OPEN, notes: 'token-3\ntoken-3' }], [], /counted twice/],
])('the model judges %s', (_, versions, issues, conflicts, verdict) => {
  const [model, known] = [new Model(), new Set()];
  for (const [index, version] of versions.entries())
    model.acknowledge(model.wrote(versions[index - 1], version, known), known);
  const faults = brokenPromises(model, known, issues, conflicts);
  expect(faults.map(({ text }) => text).join('\n')).toMatch(verdict);
});

test.each([
  ['a draft that stays apart', false, RETITLED, [OPEN], /^$/],
  ['a value that crossed', false, RETITLED, [RETITLED], /title token-2 .* crossed/],
  ['a deletion that crossed', false, undefined, [], /nobody deleted it/],
  ['a merged value', true, RETITLED, [RETITLED], /^$/],
  ['a merge that brought nothing', true, NOTED, [OPEN], /token-3 .* was lost/],
])('on main, the model judges %s', (_, isMerged, drafted, issues, verdict) => {
  const [model, main, draft] = [new Model(), new Copy(), new Copy()];
  model.acknowledge(model.wrote(undefined, OPEN), main.known);
  draft.receive(main);
  model.acknowledge(drafted ? model.wrote(OPEN, drafted, draft.known) : model.deleted(OPEN), draft.known);
  if (isMerged) main.receive(draft);
  const faults = brokenPromises(model, main.known, issues, [], (write) => main.known.has(write));
  expect(faults.map(({ text }) => text).join('\n')).toMatch(verdict);
});
