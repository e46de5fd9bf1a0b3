// One record, in memory, through random histories of commands, editors, a program that moves the stamp, and git.
// It checks with Node's `assert`, since `expect` would take most of the time.
import assert from 'node:assert/strict';
import * as fc from 'fast-check';
import { test } from 'vitest';
import { mergeLine } from '../../../sync/exports/merge-line.js';
import { readLine } from '../../../sync/exports/rule.js';
import { remember } from '../../../sync/records/known-lines.js';
import { at, ISSUES, placed } from '../../support/lines.js';
import { time } from '../../support/records.js';

const RUNS = { seed: 20_260_301, numRuns: Number(process.env.FUZZ_RUNS ?? 3000) };
const FIELDS = ['title', 'priority', 'assignee'];
const KINDS = [
  'command',
  'quiet command',
  'open',
  'save',
  'type',
  'restamp',
  'checkout',
  'commit',
  'type and commit',
  'pull',
];

const steps = fc.array(
  fc.record({ kind: fc.constantFrom(...KINDS), field: fc.constantFrom(...FIELDS), pick: fc.nat(5) }),
  { maxLength: 20, size: 'max' },
);
const valueOf = (line, field) => line.row.value[field];
const changed = (line, fields) => placed({ ...line.row.value, ...fields });

class Checkout {
  clock = 0;
  ledger = at(0);
  known = [this.ledger];
  /** What the file has held when `sl` looked, newest first. */
  held = [this.ledger];
  file = this.ledger;
  head = this.ledger;
  buffers = [this.ledger, this.ledger];

  play({ kind, field, pick }) {
    const updated_at = time((this.clock += 10));
    const edit = (line, stamp = {}) => {
      const pool = [1, 2, 3].filter((priority) => priority !== valueOf(line, field));
      return changed(line, { [field]: field === 'priority' ? pool[pick % 2] : `typed ${this.clock}`, ...stamp });
    };
    const editor = pick % 3 === 0 ? 0 : 1;
    if (kind.endsWith('command')) {
      this.known.push((this.ledger = edit(this.ledger, { updated_at })));
      if (kind === 'command') this.hold(this.ledger);
    } else if (kind === 'open') this.buffers[editor] = this.file;
    else if (kind === 'checkout') this.hold(this.head);
    else if (kind === 'commit') this.head = this.file;
    else if (kind === 'pull') this.commit(this.head, edit(this.head, pick < 3 ? {} : { updated_at }), field);
    else if (kind === 'type and commit') this.commit(this.file, edit(this.file), field);
    else if (kind === 'save')
      this.save(this.buffers[editor], (this.buffers[editor] = edit(this.buffers[editor])), field);
    else if (kind === 'type') this.save(this.file, edit(this.file), field);
    // Git or an editor may have replaced the file since `sl` looked.
    else this.restamp([this.file, this.file, this.file, this.head, ...this.buffers][pick], edit, field, updated_at);
  }

  restamp(start, edit, field, updated_at) {
    this.save(start, edit(start, { updated_at }), field);
  }

  hold(line) {
    this.held.unshift((this.file = line));
  }

  save(start, line, field) {
    const outside = { line, isCommitted: false, previous: this.held[0], other: this.head, held: [...this.held] };
    // The second limit: typing exactly what HEAD holds is `git restore`. And an unchanged line is not read.
    if (![this.head, outside.previous].some(({ row }) => row.hasSameLine(line.row))) this.takeIn(outside, start, field);
    this.hold(line);
    this.hold(this.ledger);
  }

  commit(start, line, field) {
    const outside = { line, isCommitted: true, previous: this.head, other: this.held[0], held: [] };
    if (!this.head.row.hasSameLine(line.row)) this.takeIn(outside, start, field);
    this.hold((this.head = line));
  }

  takeIn(outside, start, typedField) {
    const { line, previous, isCommitted } = outside;
    const before = this.ledger;
    const reading = readLine(outside, { current: before, known: this.known, beganInExport: true });
    const options = { strategy: 'newest', now: new Date(time(this.clock + 1)) };
    const { result, conflicts } = mergeLine(ISSUES, outside, before, reading, options);
    const told = [...reading.verdicts.filter(({ isTold }) => isTold), ...conflicts].map(({ field }) => field);
    const hasNewStamp = valueOf(line, 'updated_at') !== valueOf(start, 'updated_at');

    for (const field of FIELDS.filter((name) => !told.includes(name))) {
      const [typed, saw, was, stands] = [line, start, before, result ?? before].map((other) => valueOf(other, field));
      const isTyped = field === typedField && (isCommitted || typed !== valueOf(previous, field));
      if (isTyped) assert.equal(stands, typed, `the typed ${field} is dropped silently`);
      if (stands === was) continue;
      assert.equal(stands, typed, `${field} gets a value that the line lacks`);
      // The first limit: a line with a new stamp counts as written on the one that it replaced.
      const sawIt = (field === typedField && saw === was) || (hasNewStamp && valueOf(previous, field) === was);
      assert.ok(sawIt, `${field} ${was} is replaced unseen and silently`);
      const isBack = this.known.some((version) => version.row && valueOf(version, field) === stands);
      assert.ok(!isBack || field === typedField, `${field} is undone silently`);
    }
    const isFresh = start === before && previous === before && !isCommitted && typedField !== 'priority';
    if (isFresh) assert.deepEqual([valueOf(result, typedField), conflicts], [valueOf(line, typedField), []]);
    if (!result) return;
    const stamps = this.known.flatMap((version) => (version.row ? valueOf(version, 'updated_at') : []));
    assert.ok(!stamps.includes(valueOf(result, 'updated_at')), 'a stamp is used again');
    this.known.push((this.ledger = result), remember(line, isCommitted ? 'git' : 'file'));
  }
}

test('no typed value is dropped, and none is undone or replaced unseen, unless that is told', () => {
  const property = fc.property(steps, (history) => {
    const checkout = new Checkout();
    for (const step of history) checkout.play(step);
  });
  fc.assert(property, RUNS);
});
