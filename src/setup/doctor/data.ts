import { posix } from 'node:path';
import { stringsOf } from '../../../merge/codec/json.js';
import { replacementId } from '../../../merge/id-clash.js';
import { setOtherHalf } from '../../../merge/links.js';
import { referencesIn } from '../../../merge/references.js';
import { findRepeats } from '../../../merge/unique.js';
import { unreviewedConflicts } from '../../../sync/records/conflicts/conflicts.js';
import type { Tree } from '../../../sync/records/tree.js';
import { allIssues, lookUpIn } from '../../issues/query/find.js';
import { editableRecords } from '../../../sync/records/links/linked-writes.js';
import { cyclesIn } from '../../issues/query/trees.js';
import { findFaults } from '../../issues/rules/fields.js';
import { blockedIds, parseExternal } from '../../issues/rules/relations.js';
import type { Issue } from '../../model/issue-types.js';
import { ownWaitingConflicts } from '../../../sync/store/own-conflicts.js';
import { BY_BIRTH_AND_TITLE } from '../../model/standard-table.js';
import { ISSUES } from '../../model/layout.js';
import { describeRing, howToBreak } from '../../model/rings.js';
import type { Project } from '../../project/project.js';
import { userTables } from '../../tables/names.js';
import { fault, note, orOk, RUN_FIX, type Symptom } from './symptom.js';

export function checkData(project: Project, tree: Tree): Symptom[] {
  const issues = allIssues(tree);
  const conflicts = unreviewedConflicts(tree);
  const waiting = ownWaitingConflicts(project.store, tree).length;
  const symptoms = [
    ...issues.flatMap(brokenRules),
    ...sharedIds(project, tree),
    ...issues.flatMap((issue) => brokenLinks(project, tree, issue)),
    ...cyclesIn(tree).map(({ type, ids, waits }) =>
      waits
        ? fault(describeRing(waits), howToBreak(waits))
        : fault(
            `A cycle of ${type} links: ${ids.slice(0, 20).join(' → ')}.`,
            `Run \`sl issue unlink ${ids[0]} ${type} ${ids[1]}\`.`,
          ),
    ),
    ...userTables(tree).flatMap((name) => [...danglingRows(tree, name)]),
    ...userTables(tree).flatMap((name) => [...repeatedRows(tree, name)]),
    ...strandedFiles(project, tree),
  ];
  if (conflicts.length > 0) {
    const message = `Unreviewed conflicts: ${conflicts.length}, of which ${waiting} hold up the sync.`;
    symptoms.push((waiting > 0 ? fault : note)(message, 'Run `sl conflicts list`.'));
  }
  return orOk(
    symptoms,
    `${issues.length === 1 ? '1 issue,' : `${issues.length} issues, all`} valid, with no dangling links and no cycles.`,
  );
}

function brokenRules(issue: Issue): Symptom[] {
  const remedy = `Correct it with \`sl issue update ${issue.id}\`, or in its export.`;
  return findFaults(issue).map((cause) => fault(`${issue.id} breaks SpecLedger's rules: ${cause}.`, remedy));
}

/** Only plain git can put one id into two files. The later one gets a new id, since nothing shows that they are one issue. */
function sharedIds({ ledger }: Project, tree: Tree): Symptom[] {
  const firstPaths = new Map<string, string>();
  return [...tree.rows(ISSUES)].flatMap(({ path, row }) => {
    const first = firstPaths.get(row.id);
    if (first === undefined) {
      firstPaths.set(row.id, path);
      return [];
    }
    const rename = (): Promise<void> =>
      ledger.write((draft) => {
        const id = replacementId(BY_BIRTH_AND_TITLE, row.value, draft.finder(ISSUES), () => false);
        draft.set(ISSUES, row.id, undefined, path);
        draft.put(ISSUES, path, { ...row.value, id, renamed_from: row.id });
        return { subject: `Rename the second ${row.id} to ${id}`, value: undefined };
      });
    const message = `The id ${row.id} is a duplicate: it is in both ${first} and ${path}.`;
    return fault(message, `${RUN_FIX} The second gets a new id.`, rename);
  });
}

function brokenLinks({ ledger }: Project, tree: Tree, issue: Issue): Symptom[] {
  const lookUp = lookUpIn(tree);
  const { id } = issue;
  const links = [
    ...stringsOf(issue.blocked_by).map((other) => ({ other, words: `${other} blocks ${id}`, mirror: 'blocks' })),
    ...blockedIds(issue, lookUp).map((other) => ({ other, words: `${id} blocks ${other}`, mirror: 'blocked_by' })),
    ...stringsOf(issue.related).map((other) => ({ other, words: `${id} related ${other}`, mirror: 'related' })),
    ...stringsOf(issue.parentId).map((other) => ({ other, words: `${id} parent ${other}`, mirror: undefined })),
    ...stringsOf(issue.discovered_from).map((other) => ({
      other,
      words: `${id} discovered-from ${other}`,
      mirror: undefined,
    })),
  ];
  const complete = (field: string, to: string): Promise<void> =>
    ledger.write((draft) => ({
      subject: `Complete a link of ${id}`,
      value: setOtherHalf(editableRecords(draft, ISSUES), { from: id, field, to }, true),
    }));
  return links.flatMap(({ other, words, mirror }) => {
    const target = lookUp(other);
    if (!target && parseExternal(other)) return [];
    if (!target)
      return fault(
        `${id} has a dangling link: ${other} does not exist.`,
        `Run \`sl issue unlink ${words}\`, or \`sl restore ${other}\`.`,
      );
    if (mirror === undefined || stringsOf(target[mirror]).includes(id)) return [];
    const message = `Only ${id} holds the link ${words}.`;
    // The Go program's `unlink A related B` leaves a lone `blocks`. Completing that would make a blocker of it.
    if (mirror === 'blocked_by')
      return note(
        `${message} It blocks nothing.`,
        `Run \`sl issue unlink ${words}\` to remove it, or \`sl issue link ${words}\` to make it block.`,
      );
    return note(message, RUN_FIX, () => complete(mirror === 'blocks' ? 'blocked_by' : mirror, other));
  });
}

function* danglingRows(tree: Tree, name: string): Generator<Symptom> {
  for (const { field, table } of tree.define(name).references ?? [])
    for (const { row } of tree.rows(name))
      for (const id of referencesIn(row.value, field).filter((other) => !tree.find(table, other))) {
        const message = `The row ${row.id} of ${name} refers to ${id}, which does not exist.`;
        yield note(message, `Run \`sl table delete ${name} ${row.id}\`, or \`sl restore ${id}\`.`);
      }
}

/** An edit by hand, or a merge by an older version, can break a unique rule without a conflict. */
function* repeatedRows(tree: Tree, name: string): Generator<Symptom> {
  for (const fields of tree.define(name).unique ?? []) {
    const records = [...tree.rows(name)].map(({ row }) => row.value);
    for (const group of findRepeats(records, fields)) {
      const message = `The rows ${group.map(({ id }) => id).join(', ')} of ${name} share a ${fields.join(' and ')}, which must be unique.`;
      yield note(message, `Change all but one, or run \`sl table delete ${name} ID\`.`);
    }
  }
}

function strandedFiles({ layout }: Project, tree: Tree): Symptom[] {
  const stranded = [...tree.entries.keys()].filter(
    (path) =>
      path.endsWith('/issues.jsonl') &&
      tree.tableAt(path) === undefined &&
      !tree.entries.has(layout.issuesPath(posix.basename(posix.dirname(path)))),
  );
  const remedy = `If artifact_path was changed, move those exports to ${layout.issuesFolder}/, or change it back.`;
  return stranded.map((path) =>
    note(`The ledger holds ${path}, which is outside the folder of the issues and so is not listed.`, remedy),
  );
}
