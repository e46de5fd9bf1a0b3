import { expect, test } from 'vitest';
import { readPlan, tasksOf } from '../../../../src/imports/plans/read-plan.js';

const read = (text) => readPlan(text, 'Untitled');
const tasksIn = (text) => tasksOf(read(text).epic);
const shapeOf = ({ type, key, title, children }) => {
  const name = type === 'task' ? (key ?? title) : title;
  return children.length > 0 ? `${name}(${children.map(shapeOf).join(' ')})` : name;
};

test.each([
  ['- [ ] T001 Oil it', {}],
  ['* [X] T001: Oil it', { isTicked: true }],
  ['- [ ] **T001** Oil it', {}],
  ['- [ ] **T001**: [P] Oil it', { isParallel: true }],
  ['- [ ] **T001 [P] Oil it**', { isParallel: true }],
  ['- [ ] [T001] [US1] [P] Oil it', { isParallel: true, stories: ['US1'] }],
  ['- [ ] `T001` `[P]` Oil it', { isParallel: true }],
  ['- [ ] [P] [US1, US2] T001 — Oil it', { isParallel: true, stories: ['US1', 'US2'] }],
  ['- [ ] T001 Oil it [P]', { isParallel: true }],
  ['- [ ] T001 [FR-7] [P] Oil it', { isParallel: true, title: '[FR-7] Oil it' }],
  ['- [ ] T001 `[slug]`/page.ts', { title: '`[slug]`/page.ts' }],
  ['- [ ] T001 T-shirts for the crew', { title: 'T-shirts for the crew' }],
  ['- **T001**: [x] Oil it', { isTicked: true }],
  ['- **T001** - Oil it', {}],
  ['[x] T001 - Oil it', { isTicked: true }],
  ['1. [ ] T001. Oil it', {}],
  ['    - [ ] T001 Oil it', {}],
  ['- \\[x\\] T001 Oil it', { isTicked: true }],
  ['- [ ] T001 Oil it <!-- soon -->', {}],
  ['- [ ] T012a Oil it', { key: 'T012a' }],
  ['- [ ] T001.1 Oil it', { key: 'T001.1' }],
  ['- [ ] T-001 Oil it', { key: 'T-001' }],
  ['- [ ] TR01 Oil it\n  - [ ] TC01 No squeak', { key: 'TR01', body: '- [ ] TC01 No squeak' }],
  ['### T-EXTRA-1: Oil it', { key: 'T-EXTRA-1' }],
  ['### Subtask T001 – Oil it', {}],
  ['- [ ] **T001** **Oil `a`** in `**b**`, c/**/d/** and **e', { title: 'Oil `a` in `**b**`, c/**/d/** and **e' }],
  ['### T001 Oil it [P] ✅ (by hand)', { isTicked: true, isParallel: true, title: 'Oil it ✅ (by hand)' }],
  ['### T001 Oil it ✅ [P]', { isTicked: true, isParallel: true, title: 'Oil it ✅' }],
  ['- [ ] 2.1 Oil it', { key: '2.1' }],
  ['- [ ] Oil it', { key: undefined }],
  ['### T001 [P]: Oil it', { isParallel: true }],
  ['### T001 Oil it ✅', { isTicked: true, title: 'Oil it ✅' }],
  ['### T001 Oil it\n**Status**: Done', { isTicked: true, body: '**Status**: Done' }],
  ['### T001 Oil it\n- [x] Left\n- [ ] Right', { body: '- [x] Left\n- [ ] Right' }],
  ['- [ ] T001 Oil\n      it\n\n  Twice.\n\nProse', { body: 'Twice.' }],
  ['- [ ] T001 Oil\nit\n**Checkpoint**: quiet', {}],
  ['- [ ] T001\n  Oil it\n  _File_: a.ts', { body: '_File_: a.ts' }],
  ['- [ ] T001 Oil it\n  - [ ] Left\n    - slowly', { body: '- [ ] Left\n  - slowly' }],
  ['- [ ] T001 Oil it\n  ```\n  # a\n\n  b\n  ```', { body: '```\n# a\n\nb\n```' }],
  ['```\n- [ ] T001 Oil it', {}],
])('%j is one task', (text, fields) => {
  const usual = { key: 'T001', title: 'Oil it', body: '', isTicked: false, isParallel: false, stories: [] };
  expect(tasksIn(text)).toMatchObject([{ ...usual, ...fields }]);
  expect(read(text).problems).toEqual([]);
});

test.each([
  ['# Tasks: Ship\n- [ ] T1 a', 'Ship(T1)'],
  ['## Phase 3.1: A\n- [ ] T1 a\n### Tests\n- [ ] T2 b\n## Notes\nNone', 'Untitled(Phase 3.1: A(T1 T2))'],
  ['# Ship\n## List\n### A\n- [ ] T1 a\n### B\n- [ ] T2 b', 'Ship(A(T1) B(T2))'],
  ['## Phase 1\n### Phase 1.1\n- [ ] T1 a\n### Phase 1.2\n- [ ] T2 b', 'Untitled(Phase 1.1(T1) Phase 1.2(T2))'],
  ['# Phase 1\n- [ ] T1 a\n# Phase 2\n- [ ] T2 b', 'Untitled(Phase 1(T1) Phase 2(T2))'],
  ['**Phase 1**\n- [ ] T1 a\n\nPhase 2\n---\n- [ ] T2 b', 'Untitled(Phase 1(T1) Phase 2(T2))'],
  ['- [ ] T1 a\n  - [ ] T1.1 b\n  - [ ] T7 c\n - [ ] T1a d', 'Untitled(T1(T1.1) T7 T1a)'],
  ['## A\n### T1 a\n- [ ] T1.1 b\n### T2 c', 'Untitled(A(T1(T1.1) T2))'],
  ['## A\n- [ ] T1 a\n  - [ ] T1 works\n## Progress\n- [x] T1 a', 'Untitled(A(T1))'],
  ['## A\n- T1: a\n- T2: b\n## Order\n- T1 → T2\n- T2 blocks T9', 'Untitled(A(T1 T2))'],
  [
    '## A\n- [ ] Oil\n  - [ ] Left\n- [ ] S3 bucket\n- [ ] Wax\n## Checklist\n- [ ] Dry',
    'Untitled(A(Oil S3 bucket Wax))',
  ],
])('%j has the shape %s', (text, shape) => {
  expect(shapeOf(read(text).epic)).toBe(shape);
});

test.each([
  ['Phase 3: User Story 1 - Buy (Priority: P1) 🎯', 'US1'],
  ['🎯 Phase 4 — US2: Cancel', 'US2'],
  ['Phase\u00A04: User\u00A0Story\u00A02', 'US2'],
  ['Phase 4: Cancel (US2)', 'US2'],
  ['Fase 3: Historia 1 (Prioridad: P1)', 'US9'],
  ['Phase 2: Groundwork (blocks US1 and US2)', undefined],
  ['Phase 2: Groundwork for all user stories', undefined],
])('the phase "%s" builds the story %s', (heading, story) => {
  expect(read(`## ${heading}\n- [ ] T1 [US9] a`).epic.children[0].story).toBe(story);
});

const EARLIER = ['T001', 'T002', 'T002a', 'T003', 'T004', 'T005a', 'T005b'].map((key) => `- [ ] ${key} a\n`).join('');

test.each([
  ['(depends on T001, T003 and T004)', 'T001 T003 T004'],
  ['(depends on T001-T003)', 'T001 T002 T002a T003'],
  ['(Depends on T003–T004, T001)', 'T003 T004 T001'],
  ['depends on T003 through T004.', 'T003 T004'],
  ['(depends on T003-004)', 'T003 T004'],
  ['(depends on T001/T003)', 'T001 T003'],
  ['(depends on t1)', 'T001'],
  ['(depends on T005)', 'T005a T005b'],
  ['(depends on T001,\n  T003)', 'T001 T003'],
  ['(depends on the model of T001 (unlike T002) & the view (T003)), see T004', 'T001 T003'],
  ['(depends on T001; T003; see T004)', 'T001 T003'],
  ['(depends on T001, blocks T004)', 'T001'],
  ['\n  - **Depends on**: `T001`, **T003**\n  - **Blocks**: T004', 'T001 T003'],
  ['\n  - Depends on:\n    - T001\n    - [T003]\n  - Like T004', 'T001 T003'],
  ['\n  _Depends on_: none\n  _Like_: T004', ''],
  ['[Depends: T001,T003] (after T004)', 'T001 T003 T004'],
  ['It does not depend on T001. Install dependencies: as in T002, after T003', ''],
  ['\n\n## Dependencies\n- T009 depends on T001, T004 depends on T003', 'T001'],
  ['\n\n## Order\n- T009: The last (slow, depends on T003-T004 complete)\n- T009 (depends on T001)', 'T003 T004 T001'],
  ['\n\n## Order\n- T009: like T004 (depends on T001)', ''],
  ['（依赖 T001、T003）见 T004，不依赖 T002', 'T001 T003'],
])('%j names %j', (text, keys) => {
  const plan = read(`${EARLIER}- [ ] T009 Last ${text}`);
  const { dependsOn } = tasksOf(plan.epic).at(-1);
  expect([dependsOn.map(({ entry }) => entry.key).join(' '), plan.problems]).toEqual([keys, []]);
});

test.each([
  ['- [ ] Oil it', [3], 'no key'],
  ['- [ ] TXXX Oil it', [3], 'no key'],
  ['- [x] T002-T004 Dropped', [3], 'no key'],
  ['- T002 Oil it', [3], 'looks like a task'],
  ['T002 Oil it', [3], 'looks like a task'],
  ['\n| T002 | Oil it |', [4], 'looks like a task'],
  ['### T002-T004: Oil them', [3], 'looks like a task'],
  ['## Progress\n- [x] T001 First', [4], 'lists tasks again'],
  ['- [ ] T002', [3], 'no text'],
  ['- [~] T002 Oil it', [3], '[~] counts as open'],
  ['- [] T002 Oil it', [3], '[] counts as open'],
  ['- [ ] ~~T002 Oil it~~', [3], 'struck through'],
  ['- [ ] T001 Oil it', [2, 3], '2 tasks have the key T001'],
  ['- [ ] T002 Oil it\n  - Depends on: T001-T040', [4], 'names T040'],
  ['```\n- [ ] T002 Oil it\n```', [4], 'code block'],
  ['<!-- Later:\n- [ ] T002 Oil it\n-->', [4], 'comment'],
  ['## Validation Checklist\n- [ ] All is oiled', [4], 'checklist'],
])('%j is named with its line', (text, lines, words) => {
  const { problems } = read(`## Phase 1\n- [ ] T001 First\n${text}`);
  expect(problems).toMatchObject([{ lines, message: expect.stringContaining(words) }]);
});

test('the epic and a phase keep their prose, without the tasks', () => {
  const { epic } = read(
    '# Ship\nFor spring.\n## Phase 1\nGoal\n\n### Tests\n- [ ] T1 a\n\nThen rest.\n\n---\n## Notes\nNo',
  );
  expect([epic.body, epic.children[0].body]).toEqual(['For spring.', 'Goal\n\n### Tests\nThen rest.']);
});
