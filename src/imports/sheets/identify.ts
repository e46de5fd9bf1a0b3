// Decides which issue each row is, so that a second import makes no duplicates.
import { textOf } from '../../../merge/codec/json.js';
import { sameValue } from '../../../merge/equality.js';
import { addTo } from '../../../merge/multimap.js';
import type { JsonObject, JsonRecord } from '../../../merge/types.js';
import type { Draft } from '../../../sync/records/draft.js';
import { ISSUES } from '../../model/layout.js';
import { issueId, newIdentity } from '../../issues/rules/id.js';
import { invalid } from '../../text/errors.js';

export const OWN_ID = /^SL-[0-9a-f]{6}$/i;
const BARE_NUMBER = /^#?\d+$/;

export interface ReadRow {
  place: string;
  fields: JsonObject;
  /** What other rows may call it: its key first, then its number or address. */
  names: string[];
}

export class Identities {
  readonly #byKey = new Map<string, JsonRecord[]>();
  readonly #byTitle = new Map<string, JsonRecord[]>();
  readonly #rowsByKey = new Map<string, { id: string; row: ReadRow }>();
  readonly #idsByName = new Map<string, string>();
  readonly #idsByTitle = new Map<string, string | undefined>();
  readonly #taken = new Set<string>();

  constructor(private readonly draft: Draft) {
    for (const { row } of draft.rows(ISSUES)) {
      const { external_ref: key, title } = row.value;
      if (typeof key === 'string') addTo(this.#byKey, spelling(key), row.value);
      else addTo(this.#byTitle, textOf(title), row.value);
    }
  }

  /** The id of the issue that the row is, or is to be. */
  assign(row: ReadRow, spec: () => string): string {
    const [title, key] = [textOf(row.fields.title), textOf(row.fields.external_ref)];
    const id = textOf(row.fields.id) || (key ? this.#idByKey(row, spelling(key)) : this.#idByContent(row, spec()));
    this.#taken.add(id);
    for (const name of row.names) this.#idsByName.set(spelling(name), id);
    this.#idsByTitle.set(title, this.#idsByTitle.has(title) ? undefined : id);
    return id;
  }

  /** What a link's cell names: a row's key, number or unique title, or an issue that an earlier import made. */
  resolve(name: string): string | undefined {
    if (OWN_ID.test(name)) return name;
    const [earlier, rival] = BARE_NUMBER.test(name) ? [] : (this.#byKey.get(spelling(name)) ?? []);
    return this.#idsByName.get(spelling(name)) ?? (rival ? undefined : earlier?.id) ?? this.#idsByTitle.get(name);
  }

  #idByKey(row: ReadRow, key: string): string {
    const twin = this.#rowsByKey.get(key);
    if (twin && twin.row.fields.title !== row.fields.title)
      throw invalid(
        `${textOf(row.fields.external_ref)} is also the key of the row at ${twin.row.place}.`,
        'Give each row its own key, or leave the column out with --map "HEADER=". Nothing was written.',
      );
    const known = this.#byKey.get(key)?.find((issue) => isSameIssue(issue, row.fields, key));
    const id =
      twin?.id ?? known?.id ?? this.#freeId(BARE_NUMBER.test(key) ? `${key}|${textOf(row.fields.title)}` : key);
    this.#rowsByKey.set(key, { id, row });
    return id;
  }

  /** With no key, a row never changes an issue. It is one only if that already says all that the row does. */
  #idByContent({ fields }: ReadRow, spec: string): string {
    const title = textOf(fields.title);
    const candidates = this.#byTitle.get(title) ?? [];
    const at = candidates.findIndex(
      (issue) =>
        issue.spec_context === spec && Object.keys(fields).every((field) => sameValue(issue[field], fields[field])),
    );
    const [known] = at < 0 ? [] : candidates.splice(at, 1);
    if (known) return known.id;
    for (;;) {
      const { id } = newIdentity(this.draft, spec, title);
      if (!this.#taken.has(id)) return id;
    }
  }

  /** It comes from the key, so that two clones that import one file make the same issues. */
  #freeId(key: string): string {
    for (let attempt = 0n; ; attempt++) {
      const id = issueId('import', key, attempt);
      if (!this.#taken.has(id) && !this.draft.find(ISSUES, id)) return id;
    }
  }
}

/** Every sheet has a row 1, so a bare number needs the title or the time of creation to agree too. */
function isSameIssue(issue: JsonRecord, { title, created_at: birth }: JsonObject, key: string): boolean {
  if (title === undefined || title === issue.title) return true;
  if (birth === undefined) return !BARE_NUMBER.test(key);
  const isWholeDay = textOf(birth).includes('T00:00:00');
  return sameValue(birth, issue.created_at) && !(isWholeDay && BARE_NUMBER.test(key));
}

function spelling(key: string): string {
  return key.toLowerCase().replace(/^#/, '');
}
