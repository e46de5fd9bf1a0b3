// Trees in memory. No git is needed, since a blob that was never written keeps its bytes in its entry.
import { Cache } from '../../../sync/disk/cache.js';
import { Blobs } from '../../../sync/records/blobs.js';
import { DEFINITIONS } from '../../../sync/records/bookkeeping.js';
import { Draft } from '../../../sync/records/draft.js';
import { recordDeletions } from '../../../sync/records/tombstones.js';
import { Tree } from '../../../sync/records/tree.js';
import { ISSUES } from '../../support/lines.js';
import { FILE, id, issues, toJsonl } from '../../support/records.js';

export const OTHER_FILE = 'specledger/002-other/issues.jsonl';
export const RUNS = 'runs.jsonl';
export const STEPS = 'steps.jsonl';

// A run goes with its issue and with the one in `also`, and a step goes with its run.
const REFERENCES = {
  runs: ['issue', 'also'].map((field) => ({ field, table: 'issues', onDelete: 'cascade' })),
  steps: [{ field: 'run', table: 'runs', onDelete: 'cascade' }],
};

const SCHEMA = {
  tableAt: (path) => /^(?:specledger\/[^/]+\/)?(issues|runs|steps)\.jsonl$/.exec(path)?.[1],
  define(name, tree) {
    if (name === 'issues') return ISSUES;
    const unique = tree.find(DEFINITIONS, name)?.row.value.unique;
    return { name, fields: new Map(), references: REFERENCES[name], unique };
  },
};

export const emptyTree = (cache = new Cache('')) =>
  new Tree(new Blobs({ hashAlgorithm: 'sha1' } as never, cache), SCHEMA, new Map());

/** A file is given as its records or as its text, and `undefined` removes it. */
export function withFiles(tree, files) {
  const entryOf = (content) => tree.blobs.add(Buffer.from(Array.isArray(content) ? toJsonl(content) : content));
  return tree.with(
    Object.entries(files).map(([path, content]) => [path, content === undefined ? content : entryOf(content)]),
  );
}

export const treeOf = (records, others = {}) => withFiles(emptyTree(), { [FILE]: records, ...others });

/** The tree after a write, with the tombstones that a command would leave. `now` is the time of the write. */
export function written(tree, write, now?) {
  const draft = new Draft(tree);
  if (now) draft.now.setTime(Date.parse(now));
  write(draft);
  recordDeletions(draft, () => 'ann', 'command');
  return draft.toTree();
}

export const recordsIn = (source, table = 'issues') => [...source.rows(table)].map(({ row }) => row.value);
export const recordIn = (source, name) => source.find('issues', name)?.row.value;

/** Each link as `from field to`, with the issues' numbers. */
export function linksOf(source) {
  const number = (name) => Number(name.slice('SL-'.length));
  return recordsIn(source)
    .flatMap((record) =>
      ['blocked_by', 'blocks', 'related', 'parentId'].flatMap((field) =>
        [record[field] ?? []].flat().map((to) => `${number(record.id)} ${field} ${number(to)}`),
      ),
    )
    .toSorted();
}

/** Three issues with such links. */
export function linkedIssues(links) {
  const records = issues(3);
  for (const [from, field, to] of links.map((link) => link.split(' '))) {
    const record = records[from - 1];
    record[field] = field === 'parentId' ? id(to) : [...(record[field] ?? []), id(to)];
  }
  return records;
}
