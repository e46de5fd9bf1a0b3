// Where in a record a credential is, and how that is told without repeating it.
import type { JsonObject } from '../../merge/types.js';
import { listLines, type TableChange } from '../records/tree-diff.js';
import type { Store } from '../store/store.js';
import { type Credential, findCredentials, mayHoldCredential } from './credentials.js';

/** A record's field, a file that holds no records, or with neither a commit's message. */
export interface TextPlace {
  table: string | null;
  id: string | null;
  field: string | null;
  file: string | null;
}

export interface SecretFind extends Credential, TextPlace {
  /** For a conflict, the record whose values it holds. */
  source?: Omit<TextPlace, 'field'>;
}

export function findInRecord(table: string, id: string, fields: JsonObject, file: string | null = null): SecretFind[] {
  const all = findCredentials(fields);
  return Object.entries(all.length > 0 ? fields : {}).flatMap(([field, value]) =>
    findCredentials({ [field]: value }, all).map((credential) => ({ ...credential, table, id, field, file })),
  );
}

/** A write succeeds all the same: the stop comes before the push, when there is still time to purge. */
export function warnOfSecrets({ options, notify }: Store, changes: readonly TableChange[]): void {
  if (!options.checksSecrets) return;
  const finds = changes.flatMap(({ table, id, before, after }) => {
    if (!after || !mayHoldCredential(after.row.bytes)) return [];
    const old = new Set(findCredentials(before?.row.parse()).map(({ text }) => text));
    return findInRecord(table, id, after.row.parse()).filter(({ text }) => !old.has(text));
  });
  if (finds.length === 0) return;
  notify({
    level: 'warning',
    message: describeFinds(finds),
    hint: 'It is saved, but a sync stops before it publishes a secret. `sl purge --found` removes it.',
  });
}

/** The first line names the first place, since a hook prints no more than that. */
export function describeFinds(finds: readonly SecretFind[]): string {
  const [first, ...others] = listPlaces(finds);
  const rest =
    others.length > 0 ? `\nSo do these:${listLines(others, (find) => `${namePlace(find)}  (${find.kind})`)}` : '';
  return first ? `${namePlace(first)} seems to hold a secret (${first.kind}).${rest}` : '';
}

/** Each place once, fit to be shown. A message that only repeats a record's text is left out. */
export function listPlaces(finds: readonly SecretFind[]): (TextPlace & { kind: string })[] {
  const inFiles = finds.filter(({ id, file }) => (id ?? file) !== null);
  const texts = finds.map(({ text }) => text);
  const places = (inFiles.length > 0 ? inFiles : finds).map((find) => ({
    ...shownWithout(texts, find),
    kind: find.kind,
  }));
  return [...new Map(places.map((place) => [JSON.stringify(place), place])).values()];
}

/** The text may itself be in an id or a key. */
export function shownWithout(texts: readonly string[], { table, id, field, file }: TextPlace): TextPlace {
  const hide = (name: string | null): string | null =>
    name && texts.reduce((shown, text) => shown.replaceAll(text, '…'), name);
  return { table: hide(table), id: hide(id), field: hide(field), file: hide(file) };
}

export function namePlace({ table, id, field, file }: TextPlace): string {
  if (id === null) return file ?? "A commit's message";
  if (field === 'id') return `An id in the table ${table}`;
  // An id such as SL-1a2b3c says which table it is in.
  return `${/^[A-Z]+-/.test(id) ? '' : `${table} `}${id} ${field ?? ''}`.trimEnd();
}
