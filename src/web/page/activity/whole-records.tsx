// Records that a merge adds or deletes: a line for each, which opens to all that it holds.
import type { ComponentChild, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { RecordDiff } from '../../../../sync/records/types.js';
import { fieldNamed, ISSUE_FIELDS } from '../../../model/issue-fields.js';
import { usePlace } from '../data/place.js';
import { useShowMore } from '../parts/controls.js';
import { textOf, textsOf } from '../parts/format.js';
import { Markdown } from '../parts/markdown.js';
import { Pairs, Priority } from '../parts/marks.js';
import { BOOKKEEPING_FIELDS, holdsIds, pathName, readable } from '../parts/readable.js';
import { IssueName, useTitles } from '../parts/titles.js';
import { outlineOf, type OutlineRow } from './outline.js';

const MOST_OPEN_AT_FIRST = 12;
const DEEPEST_INDENT = 4;
const LEFT_OUT = new Set([...BOOKKEEPING_FIELDS, 'id', 'title']);
const FIELD_ORDER = ISSUE_FIELDS.map(({ name }) => name);

export function WholeRecords({ heading, diffs }: { heading: string; diffs: RecordDiff[] }): VNode {
  const rows = useMemo(() => outlineOf(diffs), [diffs]);
  const ids = diffs.map(({ id }) => id);
  const [open, setOpen] = usePlace(`open ${heading}`, diffs.length <= MOST_OPEN_AT_FIRST ? ids : []);
  const [first, more] = useShowMore(rows, 300, heading);
  const areAllOpen = open.length === ids.length;
  const toggle = (id: string): void =>
    setOpen(open.includes(id) ? open.filter((other) => other !== id) : [...open, id]);
  return (
    <section>
      <div class="row">
        <h2 class="grow">{heading}</h2>
        {ids.length > 1 && (
          <button class="quiet" onClick={() => setOpen(areAllOpen ? [] : ids)}>
            {areAllOpen ? 'Collapse all' : 'Expand all'}
          </button>
        )}
      </div>
      <ul class="panel rows">
        {first.map((row) => (
          <li key={row.diff.id}>
            <WholeRecord row={row} isOpen={open.includes(row.diff.id)} onToggle={() => toggle(row.diff.id)} />
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}

function WholeRecord({ row, isOpen, onToggle }: { row: OutlineRow; isOpen: boolean; onToggle: () => void }): VNode {
  const { diff, record, depth } = row;
  const isIssue = diff.table === 'issues';
  const [type, blockers] = [textOf(record.issue_type), textsOf(record.blocked_by).length];
  const onClick = (event: Event): void => {
    event.preventDefault();
    onToggle();
  };
  return (
    <details class="whole-record" open={isOpen} style={{ '--depth': Math.min(depth, DEEPEST_INDENT) }}>
      <summary onClick={onClick}>
        <span class="id">{diff.id}</span>
        <span class="grow">{diff.title}</span>
        {isIssue && blockers > 0 && <span class="tag">waits for {blockers}</span>}
        {isIssue && record.status === 'closed' && <span class="tag">closed</span>}
        {isIssue && type && (
          <span class="tag clip" data-type={type}>
            {type}
          </span>
        )}
        {isIssue && typeof record.priority === 'number' && <Priority value={record.priority} />}
      </summary>
      {isOpen && <Fields record={record} isIssue={isIssue} />}
    </details>
  );
}

function Fields({ record, isIssue }: { record: OutlineRow['record']; isIssue: boolean }): VNode {
  const titleOf = useTitles();
  const names = [...new Set([...(isIssue ? FIELD_ORDER : []), ...Object.keys(record)])].filter(
    (name) => Object.hasOwn(record, name) && !LEFT_OUT.has(name),
  );
  const isProse = (name: string): boolean =>
    isIssue && fieldNamed(name)?.kind === 'text' && typeof record[name] === 'string';
  const show = (name: string): ComponentChild =>
    isIssue && holdsIds(name)
      ? textsOf(record[name]).map((id) => <IssueName id={id} />)
      : readable([name], record[name], titleOf);
  return (
    <div>
      {names.filter(isProse).map((name) => (
        <>
          {name !== 'description' && <h3>{fieldNamed(name)?.label}</h3>}
          <Markdown text={textOf(record[name])} />
        </>
      ))}
      <Pairs pairs={names.filter((name) => !isProse(name)).map((name) => [pathName([name]), show(name)])} />
    </div>
  );
}
