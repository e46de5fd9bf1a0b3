import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { LedgerError } from '../../../merge/error.js';
import { compose } from '../../../src/formulas/compose.js';
import { parseFormula } from '../../../src/formulas/parse.js';
import { FUZZ, mutations } from '../../support/mutate.js';
import { fixture, toJsonl } from '../../support/records.js';
import { solo } from '../../support/sandbox.js';

const FILES = { ship: 'ship.formula.toml', checked: 'checked.formula.json', announce: 'announce.formula.toml' };
const SHIP = 'pour ship --spec 002-ship --var version=1.2';
const load = (name, content) => parseFormula({ name, bytes: Buffer.from(content) });

function withFormulas() {
  const place = solo([]);
  for (const file of Object.values(FILES)) place.write(`.specledger/formulas/${file}`, fixture(`formulas/${file}`));
  return place;
}

test('pouring makes an epic and its linked steps in one commit, with expansions and aspects', () => {
  const place = withFormulas();
  expect(place.sl(`${SHIP} --dry-run`).stdout).toContain('└─ deploy [open task P2] Deploy to staging  ← sign-off');
  const { epic, steps } = place.json(`${SHIP} --aspect announce`);
  expect(steps.map(({ title }) => title)).toEqual([
    'Build 1.2',
    'Check: Build 1.2',
    'Sign off 1.2',
    'Warn users: Deploy to staging',
    'Deploy to staging',
    'Tell users: Deploy to staging',
  ]);
  expect(steps.map(({ blocked_by, blocks, parentId }) => [blocked_by?.[0], blocks?.[0], parentId])).toEqual(
    steps.map((_, at) => [steps[at - 1]?.id, steps[at + 1]?.id, epic.id]),
  );
  expect([epic.description, place.commits(), place.json('doctor').ok]).toEqual(['Ship 1.2 to staging', 1, true]);
});

test('a gate closes only by an approver, and claim passes over it', () => {
  const place = withFormulas();
  const [build, check, gate] = place.json(SHIP).steps;
  place.sl(`issue close ${build.id} ${check.id}`);
  for (const words of [
    `issue close ${gate.id} --force`,
    `issue update ${gate.id} --status closed`,
    `gate approve ${gate.id}`,
  ])
    expect(place.error(words).code).toBe('RULE_BROKEN');
  expect(place.error('issue import', 1, { input: toJsonl([{ id: gate.id, status: 'closed' }]) }).code).toBe(
    'RULE_BROKEN',
  );
  expect([place.error('issue claim').code, place.json('gate list')]).toMatchObject(['NOT_FOUND', [{ id: gate.id }]]);
  expect(place.json(`gate approve ${gate.id} --actor lead`)).toMatchObject({
    status: 'closed',
    gate: { approved_by: 'lead' },
  });
  expect(place.json('issue claim').title).toBe('Deploy to staging');
});

test("the project's formula wins over the user's, and that over the built-in", () => {
  const place = solo([]);
  const source = () => place.json('mol list').find(({ name }) => name === 'release').source;
  expect(place.json('pour release --spec 001-a --var version=1.0.0').steps).toHaveLength(5);
  expect(place.json('pour feature --spec 001-a --var name=login').epic.title).toBe('Feature: login');
  place.sandbox.home.write('.config/specledger-sync/formulas/release.formula.toml', '');
  expect(source()).toContain('.config');
  place.write('.beads/formulas/release.formula.json', '{}');
  expect([source(), place.json('formula show release').steps]).toEqual(['.beads/formulas/release.formula.json', []]);
});

test('a pour asks for a spec, and then names the command that lists its first steps', () => {
  const place = solo([]);
  expect(place.error('pour release --var version=1.0.0').hint).toMatch(/Add --spec.* Only `sl create` has a default/);
  const [, next] = /`sl (.*)` shows where to start/.exec(
    place.sl('pour release --spec 001-a --var version=1.0.0').stdout,
  );
  expect(place.json(next).map(({ issue_type }) => issue_type)).toEqual(['task', 'task']);
});

test('a bad variable is named, and nothing is written', () => {
  const place = withFormulas();
  const refusals = {
    '': /needs the variable version/,
    'version=next': /version must match/,
    'version=1.2 --var target=moon': /staging, production/,
    'version=1.2 --var typo=1': /no variable typo/,
  };
  for (const [vars, message] of Object.entries(refusals))
    expect(place.error(`pour ship --spec 002-ship ${vars && '--var'} ${vars}`).message).toMatch(message);
  expect(place.json('issue list')).toEqual([]);
});

const step = (id, more = '') => `[[steps]]\nid = "${id}"\ntitle = "T"\n${more}\n`;

test.each([
  [`${step('a')}title = `, /f\.toml:5: /],
  [step('a', 'need = ["b"]'), /steps\[0\]: .*"need"/],
  [step('a') + step('b', 'needs = ["c"]'), /steps\[1\]: the step b needs c/],
  [step('a', 'needs = ["b"]') + step('b', 'needs = ["a"]'), /cycle: . → . → ./],
  [step('a') + step('a'), /steps\[1\]: another step has the id a/],
  [`type = "expansion"\n${step('a', 'expand = "f"')}`, /expand itself/],
  [`[vars.v]\ndefault = "${'a'.repeat(60)}!"\npattern = "^(a+)+$"\n${step('a')}`, /vars\.v\.pattern: .*too long/],
])('a bad formula is named with its place: %#', (text, message) => {
  expect(() => compose(load('f.toml', text), new Map(), [], () => load('f.toml', text))).toThrow(message);
});

test('fuzzed: a formula gives steps or a clear error', () => {
  const outcomes = new Set();
  const sound = new Map(Object.entries(FILES).map(([name, file]) => [name, load(file, fixture(`formulas/${file}`))]));
  for (const [mutated, file] of Object.entries(FILES)) {
    const property = fc.property(mutations([fixture(`formulas/${file}`)]), (bytes) => {
      const find = (name) => (name === mutated ? load(file, bytes) : (sound.get(name) ?? sound.get('ship')));
      try {
        outcomes.add(compose(find('ship'), new Map([['version', '1.2']]), ['announce'], find).steps.length > 0);
      } catch (error) {
        outcomes.add(error instanceof LedgerError ? 'refused' : error);
      }
    });
    fc.assert(property, { ...FUZZ, numRuns: FUZZ.numRuns / 3 });
  }
  expect(outcomes).toEqual(new Set([true, 'refused']));
});

const MOVE = `
pour = true
vars.town.description = "Where to"

[[steps]]
id = "book"
title = "Book a van to {{town}}"
type = "chore"
acceptance = ["Paid", "Confirmed"]
retry = { max_attempts = 2 }

[[steps]]
id = "pack"
title = "Pack"
needs = ["book"]
children = [{ id = "books", title = "${'Books '.repeat(40)}" }]
`;

test('a formula from elsewhere is previewed, asks for its variable, and pours with one warning', () => {
  const place = solo([]);
  place.write('.beads/formulas/move.formula.toml', MOVE);
  expect(place.sl('pour move --dry-run').stdout).toMatch(/Book a van to \{\{town\}\}\n└─ pack .*\n {3}└─ books/);
  expect(place.error('pour move --spec 001-a').hint).toContain('--var town=VALUE (Where to)');
  const { stdout, stderr } = place.sl('pour move --spec 001-a --var town=York --json');
  expect(stderr.match(/no effect here.*/g)).toEqual([expect.stringContaining('pour, steps.retry')]);
  const [book, pack, books] = JSON.parse(stdout).steps;
  expect([book, pack, books]).toMatchObject([
    { issue_type: 'task', formula: { type: 'chore' }, acceptance_criteria: 'Paid\nConfirmed' },
    { issue_type: 'epic', blocked_by: [book.id] },
    { parentId: pack.id, blocked_by: [book.id], description: 'Books '.repeat(40) },
  ]);
  expect(place.json('doctor').ok).toBe(true);
});
