import { normalizeText } from '../../merge/codec/decode.js';
import { stringsOf, textOf } from '../../merge/codec/json.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { findCycles } from '../../merge/graph.js';
import type { Placed } from '../../merge/table.js';
import type { Extractor } from '../../sync/records/extracts.js';
import { linksIn } from '../../sync/records/linked-writes.js';
import type { Tree } from '../../sync/records/tree.js';
import { commentsOf } from '../model/comments.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { bestFirst, excerpt, fold, weigh, wordsOf } from '../text/rank.js';
import { groupSimilar } from '../text/similar-groups.js';
import { issueOf } from './find.js';
import { type IssueSource, openIssues, selectAmong, selectIssues } from './list.js';
import { arrange } from './order.js';
import type { Cycle, DuplicateGroup, Issue, IssueFilter } from '../model/issue-types.js';
import type { Match } from './page-types.js';

/** Where the words of a search are, when the title does not show them all. */
const BODY_FIELDS = [
  'description',
  'design',
  'notes',
  'acceptance_criteria',
  'close_reason',
  'assignee',
  'external_ref',
];

const TEXTS: Extractor = { name: 'texts1', extract: foldedTexts };

/** Issues that hold every word, in all specs unless one is named. */
export async function searchIssues(project: Project, query: string, filter: IssueFilter = {}): Promise<Issue[]> {
  return arrange(rankIssues(await openIssues(project, filter.asOf), query, filter), filter);
}

export function rankIssues(source: IssueSource, query: string, filter: IssueFilter): Issue[] {
  return selectAmong(source, { ...filter, all: true }, (paths) => bestRows(source.tree, paths, query)).map(issueOf);
}

/** The words are looked for in the extracts, and only the lines that hold them all are parsed. */
function bestRows(tree: Tree, paths: readonly string[], query: string): Placed[] {
  const scan = tree.scan(ISSUES);
  // Both sides stay in UTF-8, read as Latin-1, which needs no decoding.
  const words = wordsOf(query).map((word) => Buffer.from(word).toString('latin1'));
  const matches: { item: { path: string; start: number }; weights: number[] }[] = [];
  let count = 0;
  for (const { path, bytes } of scan.extracts(TEXTS, paths)) {
    const lines = bytes.length === 0 ? [] : bytes.toString('latin1').split('\n');
    count += lines.length;
    for (const line of lines) {
      if (!words.some((word) => line.includes(word))) continue;
      const [start, heading = '', labels = '', body = ''] = line.split('\t');
      const weights = weigh(
        [
          [heading, 5],
          [labels, 3],
          [body, 1],
        ],
        words,
      );
      matches.push({ item: { path, start: Number(start) }, weights });
    }
  }
  const best = bestFirst(matches, count, { needsAll: true });
  const startsByPath = new Map(paths.map((path): [string, number[]] => [path, []]));
  for (const { path, start } of best) startsByPath.get(path)?.push(start);
  const rows = new Map([...startsByPath].map(([path, starts]) => [path, scan.rowsAt(path, starts)]));
  return best.flatMap(({ path, start }) => rows.get(path)?.get(start) ?? []);
}

/** A line for each issue: where it starts in the file, then its heading, labels and body, folded. Tabs part them. */
function foldedTexts(bytes: Buffer): Buffer {
  const text = normalizeText(bytes);
  const lines = [...TableFile.read(text).rows.values()].map((row) => {
    const issue = row.parse() as Issue;
    const texts = [
      headingOf(issue),
      stringsOf(issue.labels).join(' '),
      bodyOf(issue)
        .map((part) => part.text)
        .join(' '),
    ];
    return [row.bytes.byteOffset - text.byteOffset, ...texts.map((part) => fold(part).replace(/[\t\n]/g, ' '))].join(
      '\t',
    );
  });
  return Buffer.from(lines.join('\n'));
}

export function matchIn(issue: Issue, query: string): Match | undefined {
  const heading = fold(headingOf(issue));
  const word = wordsOf(query).find((other) => !heading.includes(other));
  if (word === undefined) return undefined;
  const texts = [...bodyOf(issue), { field: 'labels', text: stringsOf(issue.labels).join(', ') }];
  const match = texts.find(({ text }) => fold(text).includes(word));
  return match && { field: match.field, text: excerpt(match.text, word) };
}

export async function findDuplicates(project: Project, filter: IssueFilter = {}): Promise<DuplicateGroup[]> {
  return groupSimilar(await everywhere(project, filter), ({ title }) => textOf(title))
    .map(({ items, similarity }) => ({ similarity: Math.round(similarity * 100) / 100, issues: items }))
    .toSorted((first, second) => second.similarity - first.similarity)
    .slice(0, filter.limit || undefined);
}

export function cyclesIn(tree: Tree): Cycle[] {
  const ids = [...tree.rows(ISSUES)].map(({ row }) => row.id);
  return [
    ...findCycles(ids, linksIn(tree, ISSUES, 'blocked_by')).map((cycle): Cycle => ({
      type: 'blocks',
      ids: cycle.toReversed(),
    })),
    ...findCycles(ids, linksIn(tree, ISSUES, 'parentId')).map((cycle): Cycle => ({ type: 'parent', ids: cycle })),
  ];
}

function headingOf(issue: Issue): string {
  return `${issue.id} ${textOf(issue.title)}`;
}

function bodyOf(issue: Issue): Match[] {
  const comments = Array.isArray(issue.comments)
    ? commentsOf(issue).map(({ author, text }) => `${author}: ${text}`)
    : [textOf(issue.comments)];
  return [
    ...BODY_FIELDS.map((field) => ({ field, text: textOf(issue[field]) })),
    ...comments.map((text) => ({ field: 'comments', text })),
    { field: 'beads_migration', text: textOf(issue.beads_migration) },
  ];
}

async function everywhere(project: Project, filter: IssueFilter): Promise<Issue[]> {
  return selectIssues(await openIssues(project, filter.asOf), { ...filter, all: true }).map(issueOf);
}
