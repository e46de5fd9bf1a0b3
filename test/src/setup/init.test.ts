import { expect, test } from 'vitest';
import { FILE, issue, issues, toJsonl } from '../../support/records.js';
import { Sandbox, solo, team } from '../../support/sandbox.js';

const MANIFEST = { 'specledger/specledger.yaml': 'version: 1.0.0\n' };
const VISIBLE = { '.specledger/config.yaml': 'export:\n  visible: true\n' };
const cloneWith = (files) => new Sandbox().host(files).clone('a');

test.each([
  ['an empty repository', () => solo([]), false],
  ["a clone that joins a team's ledger", () => team(1).sandbox.clone('new'), false],
  ['a clone that has its ledger', () => team(1).a, false],
  ['a project that lets git see new specs', () => cloneWith({ ...MANIFEST, ...VISIBLE }), false],
  ["a project with SpecLedger's manifest", () => cloneWith(MANIFEST), true],
  ['a project with tracked issue files', () => cloneWith({ [FILE]: toJsonl(issues(1)) }), true],
  ['a repository with issue files from before any ledger', () => solo(), true],
])('init speaks of the Go program only where that is of use: %s', (_, make, isMentioned) => {
  expect(/SpecLedger|Go program/.test(make().sl('init --no-hooks').text)).toBe(isMentioned);
});

test("the doctor names a line that is too long for the Go program only in SpecLedger's projects", () => {
  const place = solo([issue(1, { notes: 'x'.repeat(70_000) })]);
  place.sl('list');
  expect(place.sl('doctor').text).not.toMatch(/SpecLedger|Go program/);
  place.write(...Object.entries(MANIFEST)[0]);
  expect(place.sl('doctor').stdout).toContain("Go program can't read");
});
