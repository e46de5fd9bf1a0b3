// What happened to a record, by field.
import type { VNode } from 'preact';
import type { RecordDiff } from '../../../../sync/records/types.js';
import { compareLines, Lines, withoutFarLines } from './diff.js';
import { Pairs } from './marks.js';
import { BOOKKEEPING_FIELDS, itemsOf, pathName, readablePair } from './readable.js';
import { IssueTitle, useTitles } from './titles.js';

type Fields = RecordDiff['fields'];

const SHORT = 70;
// They change along with another field, and tell nothing new.
const STAMPS = new Set([...BOOKKEEPING_FIELDS, 'closed_at', 'claimed_at', 'lease_renewed_at']);
const VERBS = { added: 'added', modified: 'changed', deleted: 'deleted' };
const NOUNS = new Map([
  ['issues', 'issue'],
  ['memory', 'lesson'],
  ['sessions', 'session'],
  ['file', 'file'],
  ['ledger/tags', 'tag'],
]);

export function RecordChange({ diff, names }: { diff: RecordDiff; names?: string[] }): VNode {
  const { table, id, title, change, fields } = diff;
  return (
    <div class="change">
      <p class="row">
        <span class="tag" data-change={change}>
          {VERBS[change]}
        </span>
        <span class="id">{recordName(table, id)}</span>
        {table === 'issues' && change !== 'deleted' ? <IssueTitle id={id} title={title} /> : <span>{title}</span>}
      </p>
      {change === 'modified' && <FieldChanges fields={fields} names={names} />}
    </div>
  );
}

export function recordNoun(table: string): string {
  return NOUNS.get(table) ?? 'row';
}

export function recordName(table: string, id: string): string {
  return table === 'issues' ? id : `${NOUNS.get(table) ?? table} ${id}`;
}

export function shownFields(fields: Fields): string[] {
  return Object.keys(fields).filter((field) => !STAMPS.has(field));
}

export function FieldChanges({ fields, names = shownFields(fields) }: { fields: Fields; names?: string[] }): VNode {
  return <Pairs pairs={names.map((field) => [pathName([field]), <ValueChange field={field} {...fields[field]} />])} />;
}

function ValueChange({ field, from, to }: { field: string; from?: unknown; to?: unknown }): VNode {
  const titleOf = useTitles();
  const [gone, come] = changedItems(itemsOf([field], from ?? [], titleOf), itemsOf([field], to ?? [], titleOf));
  if (gone.length + come.length > 0)
    return (
      <span class="items">
        {gone.map((item) => (
          <del>{item}</del>
        ))}
        {come.map((item) => (
          <ins>{item}</ins>
        ))}
      </span>
    );
  const [before, after] = readablePair([field], [from, to], titleOf);
  if ([before, after].some((text) => text.length > SHORT || text.includes('\n')))
    return <Lines lines={withoutFarLines(compareLines(before, after))} />;
  return (
    <>
      {before && <del>{before}</del>}
      {before && after && ' → '}
      {after && <ins>{after}</ins>}
    </>
  );
}

function changedItems(before: string[] | undefined, after: string[] | undefined): [gone: string[], come: string[]] {
  if (!before || !after) return [[], []];
  return [before.filter((item) => !after.includes(item)), after.filter((item) => !before.includes(item))];
}
